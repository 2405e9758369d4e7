// The warnings, the dead transitions and the idle goals of a Result, as a reader wants them: one entry for
// each mistake, with what follows from it.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sate/result.hpp"

namespace sate {

// An error or a warning, with its repeats and its consequences.
struct DiagnosticGroup {
  struct Repeat {
    std::uint32_t line = 0;
    std::string name;
  };

  Diagnostic lead;
  const DeadTransition* details = nullptr;  // if the lead is about a transition that is stuck
  bool is_dead = false;                     // and that never fires at all
  std::vector<Repeat> repeats;              // the same mistake in other places

  // What follows from it.
  const DeadTransition* stopped = nullptr;  // the first transition that a warning keeps from firing
  const DeadTransition* waiting = nullptr;  // the first that waits for a message of one that is stuck
  std::size_t dead_transitions = 0;
  std::size_t idle_goals = 0;
  std::size_t stalls = 0;
};

// In full, each on its own. Otherwise only the causes, and first those that have consequences. The result
// must outlive them.
std::vector<DiagnosticGroup> warnings_of(const Result& result, bool in_full);
// Errors or warnings. Unless in full, with those that differ only in their names as repeats of the first.
std::vector<DiagnosticGroup> groups_of(const std::vector<Diagnostic>& diagnostics, bool in_full);

// What more is to be said, each after its label, without those that do not apply:
//   likewise: V2, V3 (line 7); Key (line 17)
//   stops: bob.2 (line 21): it tests A = B, but ...
//   then: alice.3 (line 9) waits for a message: ...
std::vector<std::pair<std::string_view, std::string>> remarks_on(const DiagnosticGroup& group);
// "so 5 transitions never fire and 2 goals are never exercised"; empty if nothing follows.
std::string consequences_of(const DiagnosticGroup& group);

}  // namespace sate
