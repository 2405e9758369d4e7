// The long runs of the comparisons in tests/engine, in one process. bench/README.md describes them.
#include <algorithm>
#include <array>
#include <exception>
#include <filesystem>
#include <iostream>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "frontend/language.hpp"
#include "sate/format.hpp"
#include "tests/support/cross_check.hpp"
#include "tests/support/metamorphic/relations.hpp"
#include "tests/support/planted_attack.hpp"
#include "tests/support/proof_check.hpp"
#include "tests/support/puzzles/puzzle.hpp"
#include "tests/support/random_compromise.hpp"
#include "tests/support/random_process.hpp"
#include "tests/support/random_protocol.hpp"
#include "tests/support/random_service.hpp"
#include "tests/support/random_signature.hpp"
#include "tests/support/random_templates.hpp"
#include "tests/support/script.hpp"
#include "tests/support/text.hpp"
#include "tests/support/translated_if.hpp"

namespace sate {
namespace {

constexpr std::string_view usage =
    R"(usage: crosscheck [OPTION]... (--seeds FIRST LAST | --print SEED | FILE...)

Compares the engines with the reference search on random models, or on files of protocols with roles.
Prints a line for each fault, and totals. The exit code is 1 if there is a fault.

  --generator NAME  puzzle (the default), narration, planted, service, anb, spdl, handshake, signature,
                    equations, roots or process
  --compromise      check each random model under one or two kinds of compromise
  --as-if           write each random model of HLPSL as hlpsl2if would, and check that IF
  --metamorphic     instead, compare the engine with itself on changed copies of each model
  --proofs          instead, search larger scenarios for attacks on what the prover proves
  --variants        also run each variant of the causal engine
  --steps N         the reference's limit for a model (10000)
  --polls N         the counted limit of each run of an engine (1000000)
  --hard NAME       this seed, or the file of this name, may have a run that hits the limit; repeatable
  --verbose         also print each verdict and dead transition, and where the reference did not finish
)";

struct Request {
  std::string (*generator)(unsigned) = puzzle;
  unsigned first = 1;
  unsigned last = 0;
  bool translates = false;
  bool compromises = false;
  bool prints = false;
  bool verbose = false;
  bool is_metamorphic = false;
  bool checks_proofs = false;
  CrossCheckEffort effort;
  Polls limit = polls_of_a_run;
  std::set<std::string> hard;
  std::vector<std::string> files;

  std::string model_of(unsigned seed) const {
    if (compromises) return with_compromise(generator(seed), seed);
    return translates ? translated_if(generator(seed)) : generator(seed);
  }
};

Request parsed(const std::vector<std::string>& words) {
  const std::map<std::string, std::string (*)(unsigned)> generators{{"puzzle", puzzle},
                                                                    {"narration", random_protocol},
                                                                    {"planted", planted_attack},
                                                                    {"service", random_service},
                                                                    {"anb", random_anb},
                                                                    {"spdl", random_spdl},
                                                                    {"handshake", random_handshake},
                                                                    {"signature", random_signature},
                                                                    {"equations", random_equations},
                                                                    {"roots", puzzle_with_roots},
                                                                    {"process", random_process}};
  Request request;
  for (std::size_t next = 0; next < words.size();) {
    const std::string& word = words[next++];
    const auto number = [&] { return static_cast<unsigned>(std::stoul(words.at(next++))); };
    if (word == "--seeds") {
      request.first = number();
      request.last = number();
    } else if (word == "--print") {
      request.first = request.last = number();
      request.prints = true;
    } else if (word == "--generator") {
      request.generator = generators.at(words.at(next++));
    } else if (word == "--as-if") {
      request.translates = true;
    } else if (word == "--compromise") {
      request.compromises = true;
    } else if (word == "--metamorphic") {
      request.is_metamorphic = true;
    } else if (word == "--proofs") {
      request.checks_proofs = true;
    } else if (word == "--variants") {
      request.effort.variants = SIZE_MAX;
    } else if (word == "--steps") {
      request.effort.reference_steps = number();
    } else if (word == "--polls") {
      request.effort.step_polls = request.limit = Polls{number()};
    } else if (word == "--hard") {
      request.hard.insert(words.at(next++));
    } else if (word == "--verbose") {
      request.verbose = true;
    } else if (word.starts_with('-')) {
      throw std::invalid_argument(word);
    } else {
      request.files.push_back(word);
    }
  }
  if (request.files.empty() && request.last < request.first) throw std::invalid_argument("nothing to check");
  if (request.translates &&
      (request.compromises ||
       contains(std::array{random_anb, random_spdl, random_handshake, random_process}, request.generator)))
    throw std::invalid_argument("not HLPSL");
  return request;
}

class Campaign {
 public:
  explicit Campaign(const Request& request) : request_(request) {}

  // Returns whether there was no fault, but for unfinished runs on the models that are listed as hard.
  bool run() {
    for (std::uint64_t seed = request_.first; seed <= request_.last; ++seed)
      guarded(formatted("seed {}", seed), std::to_string(seed), [&] {
        const auto number = static_cast<unsigned>(seed);
        check_model(Source("model", request_.model_of(number)), number);
      });
    for (const std::string& file : request_.files)
      guarded(file, std::filesystem::path(file).filename(),
              [&] { check_model(Source(file, testing::file_text(file)), 1); });
    for (const auto& [what, count] : totals_) std::cout << formatted("{:7} {}\n", count, what);
    std::cout << formatted("{:7} polls in the longest run that finished\n", most_polls_);
    std::cout << formatted("{:7} models with a fault\n", faulty_);
    std::cout << formatted("{:7.1f} s in the engines\n{:7.1f} s in the reference\n", engine_seconds_,
                           reference_seconds_);
    return faulty_ == 0;
  }

 private:
  template <class Check>
  void guarded(std::string name, const std::string& short_name, Check check) {
    is_hard_ = request_.hard.contains(short_name);
    name_ = std::move(name);
    ++totals_["models"];
    try {
      check();
    } catch (const InputError& error) {
      if (request_.files.empty()) return report({{"refused", error.what()}});
      ++totals_["files that the reader refused"];
    } catch (const std::exception& error) {
      report({{"exception", error.what()}});
    }
  }

  void say(const std::string& line) const { std::cout << name_ << ": " << line << '\n' << std::flush; }

  void report(const std::vector<Fault>& faults) {
    std::set<std::string> kinds;
    for (const Fault& fault : faults) {
      if (is_hard_ && fault.kind == unfinished) {
        ++totals_["unfinished runs on models that are listed as hard"];
        continue;
      }
      say(described({fault}));
      kinds.insert(fault.kind);
    }
    for (const std::string& kind : kinds) ++totals_["models with the fault: " + kind];
    faulty_ += kinds.empty() ? 0 : 1;
  }

  void check_model(const Source& model, unsigned seed) {
    const Options options = options_of_model(model.text());
    Trial trial{request_.limit};
    std::optional<Result> result;
    if (request_.checks_proofs) {
      for (const GoalFate& fate : check_proofs(model, Attacked::proved_goals, trial)) {
        ++totals_["goals"];
        totals_["proved goals"] += fate.is_proved ? 1 : 0;
      }
    } else if (request_.is_metamorphic) {
      result = metamorphic::check_relations(protocol_of(model, options), options, seed, trial);
    } else {
      result = compare(protocol_of(model, options), options, trial);
    }
    if (result && request_.generator == planted_attack && result->verdict != Verdict::attack)
      trial.report(with_claim("missed a planted attack", *result), "the model's first line has its values");
    report(trial.faults);
    most_polls_ = std::max(most_polls_, trial.most_polls);
    totals_["answers of the engines"] += trial.answers;
    engine_seconds_ += trial.seconds;
    if (result) tally(*result);
  }

  std::optional<Result> compare(Protocol protocol, const Options& options, Trial& trial) {
    CrossCheck check = cross_check(std::move(protocol), options, request_.effort, trial);
    reference_seconds_ += check.reference_seconds;
    totals_["models on which the reference finished"] += check.reference_finished ? 1 : 0;
    totals_["questions to the backward search"] += check.backward_questions;
    totals_["questions that it answered"] += check.backward_answers;
    if (check.compared_with_steps) ++totals_["models compared with a step encoding"];
    if (request_.verbose && !check.reference_finished) say("the reference did not finish");
    return std::move(check.causal);
  }

  void tally(const Result& result) {
    totals_["models with an attack"] += result.verdict == Verdict::attack ? 1 : 0;
    totals_["models with a dead transition"] += result.dead_transitions.empty() ? 0 : 1;
    totals_["models with an exhaustive answer"] += result.exhaustive ? 1 : 0;
    if (!request_.verbose) return;
    for (const GoalResult& goal : result.goals)
      say((goal.verdict == Verdict::attack ? "attack " : "no-attack ") + goal.name);
    for (const std::string& name : dead_names(result)) say("dead " + name);
  }

  const Request& request_;
  std::string name_;
  bool is_hard_ = false;
  std::map<std::string, std::size_t> totals_;
  std::size_t faulty_ = 0;
  std::uint64_t most_polls_ = 0;
  double engine_seconds_ = 0;
  double reference_seconds_ = 0;
};

}  // namespace
}  // namespace sate

int main(int count, char** arguments) {
  sate::Request request;
  try {
    request = sate::parsed({arguments + 1, arguments + count});
  } catch (const std::exception&) {
    std::cerr << sate::usage;
    return 2;
  }
  if (!request.prints) return sate::Campaign(request).run() ? 0 : 1;
  std::cout << request.model_of(request.first);
  return 0;
}
