// Runs an engine for a comparison, so that neither a limit nor an exception ends the comparison. Both are
// faults. The limit is counted, so a run that exceeds it does so on every machine.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/portfolio/check.hpp"

namespace sate {

struct Fault {
  std::string kind;  // the same words for all faults of a kind, so that they can be counted
  std::string detail;
};

// The kind of the fault that a run did not end within its limit. The detail is the name of the run.
inline constexpr std::string_view unfinished = "no answer within the limit";

// Some seconds. Nearly all runs of the tests take less than a tenth of this.
inline constexpr Polls polls_of_a_run{1'000'000};

// All the runs of engines on one model, and what was wrong with their answers.
struct Trial {
  using Engine = Result (*)(const Protocol&, const Options&, Budget&);

  // Nothing if the run is left out, hits the limit or throws. `name` says which run this is.
  std::optional<Result> answer(const std::string& name, const Protocol& protocol, const Options& options,
                               Engine engine = check);
  void report(std::string kind, std::string detail) {
    faults.push_back({std::move(kind), std::move(detail)});
  }

  Polls limit = polls_of_a_run;
  std::vector<std::string> left_out;  // the names of runs that are not to be made
  std::vector<Fault> faults;
  std::size_t answers = 0;
  std::uint64_t most_polls = 0;  // that an answer took
  double seconds = 0;            // only to be shown
};

// A fault a line.
std::string described(const std::vector<Fault>& faults);

// "role.label", the name by which answers are compared.
std::string name_of(const Role& role, const Transition& transition);
std::set<std::string> dead_names(const Result& result);
// Whether each transition that the result does not call dead has been seen to fire.
bool settles_transitions(const Result& result);

// The kind of a fault in a negative answer: "missed attack (exhaustive)".
std::string with_claim(std::string_view kind, const Result& result);

}  // namespace sate
