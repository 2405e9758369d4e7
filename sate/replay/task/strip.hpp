// Removes needless actions from a plan, in two passes.
//
// The first is linear and keeps the actions that the goal depends on: whoever last changed a fluent that
// the goal or a kept action reads. The second is greedy action elimination (../elimination.hpp), which also
// removes detours.
#pragma once

#include <vector>

#include "sate/budget.hpp"
#include "sate/task.hpp"

namespace sate {

// `plan` must replay. No single action of the result can be left out, unless the budget has run out: that
// ends the second pass early and does not throw.
std::vector<ActionId> stripped(const Task& task, const std::vector<ActionId>& plan, const Condition& goal,
                               const Budget& budget);

}  // namespace sate
