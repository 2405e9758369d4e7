// Runs an engine for a comparison, so that neither a limit nor an exception ends the comparison.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/causal/check.hpp"

namespace sate {

struct Fault {
  std::string kind;  // the same words for all faults of a kind, so that they can be counted
  std::string detail;
};

// All the runs of engines on one model, and what was wrong with their answers.
struct Trial {
  using Engine = Result (*)(const Protocol&, const Options&, Budget&);

  // Nothing if the engine hits a limit, or throws, which is a fault. `name` says which run this is.
  std::optional<Result> answer(const std::string& name, const Protocol& protocol, const Options& options,
                               Engine engine = check);
  void report(std::string kind, std::string detail) {
    faults.push_back({std::move(kind), std::move(detail)});
  }

  Limits limits;  // of each run
  std::vector<Fault> faults;
  std::vector<std::string> unfinished;  // the runs that hit a limit
  std::size_t answers = 0;
  double seconds = 0;
};

// A random model can be too hard for any engine. The tests skip such a run, and require that few are skipped.
inline constexpr Limits limits_of_a_test{.seconds = 1};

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
