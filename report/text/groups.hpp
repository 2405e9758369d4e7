// The warnings, the dead transitions and the idle goals of a Result, as a reader wants them: one entry for
// each mistake, with what follows from it.
#pragma once

#include <string>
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

// Each on its own. The result must outlive them.
std::vector<DiagnosticGroup> every_warning(const Result& result);
// Only the causes, and first those that have consequences.
std::vector<DiagnosticGroup> warnings_by_cause(const Result& result);
// Errors or warnings, with those that differ only in their names as repeats of the first.
std::vector<DiagnosticGroup> without_repeats(const std::vector<Diagnostic>& diagnostics);

// "V2, V3 (line 7); Key (line 17)"; empty without repeats.
std::string repeats_of(const DiagnosticGroup& group);
// "so 5 transitions never fire and 2 goals are never exercised"; empty if nothing follows.
std::string consequences_of(const DiagnosticGroup& group);
// "bob.2 (line 21): it tests A = B, but ...", for DiagnosticGroup::stopped and DiagnosticGroup::waiting.
std::string story_of(const DeadTransition& stuck);

}  // namespace sate
