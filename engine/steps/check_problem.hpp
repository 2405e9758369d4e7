// Checks a SATE problem: grounds it, searches the ground task with a step encoding, and replays what is
// found. A limit of the budget gives `inconclusive`, with the goals that were settled by then.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "sate/budget.hpp"
#include "sate/options.hpp"
#include "sate/problem.hpp"
#include "sate/result.hpp"
#include "sate/transform/grounding/grounding.hpp"

namespace sate {

// A verdict for each goal; reaching one is an attack.
Result check(const Problem& problem, const Options& options, Budget& budget);

// A plan that reaches one of the goals.
Result plan(const Problem& problem, const Options& options, Budget& budget);

// What check() finds, with the runs themselves, for a caller that shows them in its own terms.
struct CheckedProblem {
  Result result;
  std::vector<std::optional<RuleRun>> attacks;  // for each of result.goals; minimal and replayed
  Terms terms;                                  // the problem's, and the values of the attacks
};

CheckedProblem find_attacks(const Problem& problem, const Options& options, Budget& budget);

// The attack that an outside solver found as actions of `grounding.task`, minimal and replayed.
// Throws InputError if the actions reach no goal.
CheckedProblem decode_attacks(const Grounding& grounding, std::span<const ActionId> actions, Budget& budget);

}  // namespace sate
