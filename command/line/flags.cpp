#include "command/line/flags.hpp"

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <sstream>
#include <utility>

#include "api/ranges.hpp"
#include "engine/solver/solver.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace {

using Value = const std::string&;

constexpr Commands checking = only(Command::check);
constexpr Commands searching = checking | only(Command::plan);
constexpr Commands solving = searching | only(Command::simulate);
constexpr Commands reporting = solving | only(Command::compare) | only(Command::decode);
constexpr Commands drawing = checking | only(Command::simulate) | only(Command::decode);
constexpr Commands every = reporting | only(Command::translate);
constexpr Commands encoding = every & ~only(Command::simulate);
constexpr Commands protocols = every & ~only(Command::plan);

unsigned number_in(const WholeRange& allowed, Value text) {
  unsigned number = 0;
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (fault != std::errc{} || end != text.data() + text.size() || !allowed.has(number))
    throw UsageError(allowed.in_words());
  return number;
}

double number_in(const RealRange& allowed, Value text) {
  char* end = nullptr;
  const double number = std::strtod(text.c_str(), &end);
  if (*end != '\0' || !allowed.has(number)) throw UsageError(allowed.in_words());
  return number;
}

Value not_empty(Value text) {
  if (text.empty()) throw UsageError("a name");
  return text;
}

// An option that takes one of `names`. `set` gets the position of that name, usually as an enumerator.
template <class Choice>
Flag choice(std::string name, const std::vector<std::string_view>& names, Commands commands,
            std::string_view help, void (*set)(Request&, Choice)) {
  const auto pick = [names, set](Request& request, Value text) {
    const auto found = std::ranges::find(names, text);
    if (found == names.end()) throw UsageError("one of " + joined(names, ", "));
    set(request, static_cast<Choice>(found - names.begin()));
  };
  return {std::move(name), joined(names, "|"), commands, help, pick};
}

std::vector<std::string> items_of(Value list) {
  std::vector<std::string> items;
  std::istringstream rest(list + ",");
  for (std::string item; std::getline(rest, item, ',');) items.push_back(item);
  return items;
}

// `compare` takes a list for this option. Each item is read as the option's one value, and `keep` then moves
// it from the options to the study.
Flag listed(Flag flag, void (*keep)(Request&)) {
  flag.set = [set_one = flag.set, keep](Request& request, Value text) {
    if (request.command != Command::compare) {
      if (text.find(',') != std::string::npos) throw UsageError("one value (a list is for 'sate compare')");
      return set_one(request, text);
    }
    for (const std::string& item : items_of(text)) {
      set_one(request, item);
      keep(request);
    }
  };
  return flag;
}

Flag compromise_flag() {
  std::vector<std::string_view> names(compromise_names.begin(), compromise_names.end());
  names.emplace_back("each");
  Flag flag = choice<std::size_t>("--compromise", names, protocols,
                                  "what leaks; a list leaks all at once, and each gives a table of all kinds",
                                  [](Request& r, std::size_t kind) {
                                    if (kind == compromise_names.size())
                                      r.each_kind = true;
                                    else
                                      add_once(r.options.compromise, static_cast<Compromise>(kind));
                                  });
  flag.set = [set_one = flag.set](Request& request, Value text) {
    for (const std::string& item : items_of(text)) set_one(request, item);
  };
  return flag;
}

Flag solver_flag() {
  std::vector<std::string_view> names(linked_solvers.size() + 1, "auto");
  std::ranges::transform(linked_solvers, names.begin(), &LinkedSolver::name);
  return choice<std::size_t>(
      "--solver", names, solving | only(Command::compare),
      "auto is CaDiCaL, and for a plan a goal-directed one too", [](Request& r, std::size_t row) {
        r.options.solver = row < linked_solvers.size() ? linked_solvers[row].kind : SolverKind::automatic;
      });
}

std::vector<Flag> scenario_flags() {
  return {
      {"--goal", "NAME", encoding, "look only at the goal with this name or number; may be repeated",
       [](Request& r, Value v) { r.options.goals.push_back(not_empty(v)); }},
      listed({"--sessions", "N", protocols,
              "HLPSL: N sessions in all; AnB, SPDL, ProVerif: N of each role or process",
              [](Request& r, Value v) { r.options.sessions = number_in(range::sessions, v); }},
             [](Request& r) { add_once(r.study.sessions, *std::exchange(r.options.sessions, {})); }),
      {"--runs", "N", protocols, "AnB, SPDL, ProVerif: at most N honest instances in all (SPDL: default 5)",
       [](Request& r, Value v) { r.options.runs = number_in(range::runs, v); }},
      {"--insiders", "", protocols, "HLPSL: add the sessions in which the intruder is a legitimate user",
       [](Request& r, Value) { r.options.insiders = true; }},
      compromise_flag(),
      {"--weak", "NAME", protocols,
       "HLPSL, AVISPA IF, SPDL: can this secret be guessed offline? May be repeated",
       [](Request& r, Value v) { r.options.weak.push_back(not_empty(v)); }},
      {"--lib", "FILE", protocols, "ProVerif: read the declarations of this .pvl file first; may be repeated",
       [](Request& r, Value v) { r.options.libraries.push_back(not_empty(v)); }},
      {"--prove", "", checking, "work until each goal is proved for any number of sessions, or attacked",
       [](Request& r, Value) { r.options.prove = true; }},
      {"--loops", "N", protocols, "times a role instance may take one transition (default 3; AVISS IF 2)",
       [](Request& r, Value v) { r.options.loops = number_in(range::loops, v); }},
      {"--steps", "N", encoding, "step encodings: the largest horizon, or the one to export",
       [](Request& r, Value v) { r.options.steps = number_in(range::steps, v); }},
      {"--term-depth", "N", encoding, "step encodings: the deepest term that is grounded",
       [](Request& r, Value v) { r.options.term_depth = number_in(range::term_depth, v); }},
      {"--untyped", "", protocols, "let any message fill any variable, to find type flaws",
       [](Request& r, Value) { r.options.untyped = true; }},
      {"--intruder-keys", "", protocols, "let the intruder make key pairs",
       [](Request& r, Value) { r.options.intruder_keys = true; }},
  };
}

std::vector<Flag> output_flags() {
  return {
      choice<Stage>("--to", {"if", "pif", "sate", "dimacs", "dimspec", "clauses"}, only(Command::translate),
                    "the stage to print", [](Request& r, Stage stage) { r.stage = stage; }),
      choice<Format>("--format", {"text", "json", "avispa", "csv", "latex"}, reporting,
                     "check has all; csv is also for compare (default text)",
                     [](Request& r, Format format) { r.format = format; }),
      {"--output", "FILE", every, "write to FILE instead of standard output",
       [](Request& r, Value v) { r.output_file = not_empty(v); }, "-o"},
      {"--svg", "FILE", drawing, "draw the attack, or else the honest run, as a message sequence chart",
       [](Request& r, Value v) { r.svg_file = not_empty(v); }},
      {"--report", "FILE", drawing | only(Command::compare), "write a self-contained HTML page",
       [](Request& r, Value v) { r.report_file = not_empty(v); }},
      {"--certificate", "DIR", searching, "write the CNF and a DRAT proof of each negative answer",
       [](Request& r, Value v) { r.options.certificate = not_empty(v); }},
      {"--strict", "", solving, "exit 2 on a warning, a dead transition or an unexercised goal",
       [](Request& r, Value) { r.strict = true; }},
      {"--expect", "FILE", checking, "exit 0 if every goal fares as in this earlier --format json, else 1",
       [](Request& r, Value v) { r.expect_file = not_empty(v); }},
      {"--stdio", "", only(Command::lsp), "has no effect; many editors pass it", [](Request&, Value) {}},
      {"--watch", "", checking | only(Command::simulate),
       "run again whenever the file is saved; a --report page follows",
       [](Request& r, Value) { r.watch = true; }},
      {"--verbose", "", reporting, "show every attack and warning, statistics, and each of many files",
       [](Request& r, Value) { r.verbose = true; }, "-v"},
  };
}

std::vector<Flag> limit_flags() {
  return {
      {"--timeout", "S", every, "give up on a file after S seconds",
       [](Request& r, Value v) { r.limits.seconds = number_in(range::seconds, v); }},
      {"--memory", "MB", every, "give up on a file at MB megabytes (default: a share of the machine's)",
       [](Request& r, Value v) { r.limits.megabytes = number_in(range::megabytes, v); }},
      {"--each", "S", only(Command::compare), "seconds for each row (default 10, and 2 to 10 in an ablation)",
       [](Request& r, Value v) { r.study.seconds_each = number_in(range::seconds, v); }},
      {"--jobs", "N", searching | only(Command::compare),
       "cores to use (default 1 for one file or for compare, else all)",
       [](Request& r, Value v) { r.jobs = number_in(range::jobs, v); }, "-j"},
  };
}

std::vector<Flag> search_flags() {
  return {
      listed(choice<Encoding>("--encoding", {encoding_names.begin(), encoding_names.end()}, encoding,
                              "auto is causal for protocols with roles, a step encoding for the rest",
                              [](Request& r, Encoding chosen) { r.options.encoding = chosen; }),
             [](Request& r) {
               add_once(r.study.encodings, std::exchange(r.options.encoding, Encoding::automatic));
             }),
      listed(solver_flag(),
             [](Request& r) {
               add_once(r.study.solvers, std::exchange(r.options.solver, SolverKind::automatic));
             }),
      {"--ablate", "", only(Command::compare), "one more row for each reduction, with that one turned off",
       [](Request& r, Value) { r.study.ablate = true; }},
      {"--solver-command", "CMD", solving | only(Command::compare), "run this competition-style solver",
       [](Request& r, Value v) { r.options.solver_command = not_empty(v); }},
      {"--shortest", "", searching, "step encodings: find the fewest actions",
       [](Request& r, Value) { r.options.shortest = true; }},
      {"--quadratic", "", encoding, "step encodings: pairwise exclusion and interference axioms",
       [](Request& r, Value) { r.options.quadratic = true; }},
      {"--factored", "", encoding, "classical and explanatory: split each action by its arguments",
       [](Request& r, Value) { r.options.factored = true; }},
      choice<Schedule>("--schedule", {"auto", "S", "A", "B"}, searching,
                       "horizons in turn (S), several at once (A), or in geometric shares (B)",
                       [](Request& r, Schedule schedule) { r.options.schedule = schedule; }),
      {"--stride", "N", searching, "the distance between the horizons that are tried",
       [](Request& r, Value v) { r.options.stride = number_in(range::stride, v); }},
      {"--horizons", "N", searching, "schedule A: how many horizons at once",
       [](Request& r, Value v) { r.options.horizons = number_in(range::horizons, v); }},
      {"--gamma", "G", searching, "schedule B: a horizon's share relative to the one before",
       [](Request& r, Value v) { r.options.gamma = number_in(range::gamma, v); }},
  };
}

std::vector<Flag> reduction_flags() {
  return mapped(reduction_names, [](const ReductionName& row) -> Flag {
    return {formatted("--no-{}", row.name), "", encoding, row.help,
            [reduction = row.reduction](Request& r, Value) { r.options.turn_off(reduction); }};
  });
}

}  // namespace

std::vector<FlagGroup> flag_table() {
  return {{"Scenario and bounds", scenario_flags()},
          {"Output", output_flags()},
          {"Limits", limit_flags()},
          {"Search", search_flags()},
          {"Reductions (each option turns off what is described)", reduction_flags()}};
}

}  // namespace sate
