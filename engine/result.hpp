// Assembles a Result. An engine lists its goals with open_goals(), settles those that it can, records its
// bounds and any limit, and ends with conclude(). No other code decides the overall verdict, the trace that
// is shown first, whether the search was exhaustive, or whether a proof counts.
#pragma once

#include <span>
#include <vector>

#include "sate/budget.hpp"
#include "sate/qualifications.hpp"
#include "sate/result.hpp"

namespace sate {

// The two verdicts that settle a goal.
struct Verdicts {
  Verdict reached;
  Verdict unreached;
};
inline constexpr Verdicts attack_verdicts{Verdict::attack, Verdict::no_attack};
inline constexpr Verdicts plan_verdicts{Verdict::plan, Verdict::no_plan};

// The values of GoalResult::engine.
namespace decided_by {
inline constexpr std::string_view prover = "prover", causal = "causal", backward = "backward",
                                  approximation = "approximation", honest_run = "honest-run", steps = "steps",
                                  states = "states", diagnosis = "diagnosis";
}  // namespace decided_by

// An inconclusive entry for each of a model's goals.
template <class Goal>
std::vector<GoalResult> open_goals(const std::vector<Goal>& goals) {
  std::vector<GoalResult> entries;
  entries.reserve(goals.size());
  for (const Goal& goal : goals) {
    GoalResult& entry = entries.emplace_back(GoalResult{.name = goal.name, .place = goal.place});
    if constexpr (requires { goal.claim; }) {
      entry.claim = goal.claim;
      entry.obstacle = goal.obstacle;
      entry.asks_if_reachable = goal.asks_if_reachable;
    }
  }
  return entries;
}

// Whether no search can settle the goal: its reader cannot state it, or the source has rejected its attack.
inline bool is_obstructed(const GoalResult& goal) {
  return goal.verdict == Verdict::inconclusive && !goal.obstacle.empty();
}

// Settles the goal with the replayed attack on a Protocol, whose last step is the goal itself. Throws
// InternalError if the goal has been proved.
void record_attack(GoalResult& goal, Trace attack, std::string_view engine);

// The model has an attack on the goal that the source does not have, for this reason. It may hide one that
// the source has, so the goal is inconclusive.
void record_rejection(GoalResult& goal, const std::string& reason);

// Settles the goal with a proof about the model. It is one about the source if conclude() leaves it.
void record_proof(GoalResult& goal, std::string_view engine = decided_by::prover);

// Records that a limit has ended the run. Only the first reason becomes a caveat.
void note_limit(Result& result, const LimitReached& limit);

// The answer of a run that a limit ended before it had established anything.
Result inconclusive(const LimitReached& limit);

// What conclude() needs to know about the search, beyond the goals and bounds of the Result.
struct SearchSummary {
  Verdicts verdicts = attack_verdicts;
  bool complete = false;          // apart from its bounds, the search has left nothing out
  bool prefers_shortest = false;  // show the shortest trace instead of the first
  bool needs_proofs = false;      // a goal without an attack counts as open unless it is proved
  std::span<const Omission> omissions;
};

// Derives the overall answer from the goals and the bounds:
//
//   verdict      "reached" if any goal is; otherwise inconclusive if any goal is open; otherwise "unreached"
//   trace        that of the first reached goal, with its length; every engine has replayed it by then. A
//                flaw goes before an event that is merely reachable.
//   exhaustive   the search is complete, no goal is open, no bound was reached, and no omission touches a
//                goal that is "unreached"
//   proved       is taken from each goal that an omission touches, and the omission becomes a caveat
//
// A search that was cut short leaves its goals open, so it never ends as no-attack or no-plan. Returns the
// goal whose trace is shown, or null. May be called again after the goals have changed.
const GoalResult* conclude(Result& result, const SearchSummary& search);

}  // namespace sate
