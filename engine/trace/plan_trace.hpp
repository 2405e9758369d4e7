// Builds the trace of a plan. Each Step::action is a line of the plan format of the International Planning
// Competition: "(pick ball1 rooma left)".
#pragma once

#include <span>
#include <vector>

#include "sate/cnf.hpp"
#include "sate/replay/problem/replay.hpp"
#include "sate/result.hpp"
#include "sate/task.hpp"

namespace sate {

Trace plan_trace(const Task& task, std::span<const ActionId> plan);
Trace plan_trace(const Terms& terms, const Replay& plan);

// A transition system has no actions, so each step lists the true variables of one state: "state 0: 1 4 5".
Trace state_trace(const std::vector<std::vector<Lit>>& states);

}  // namespace sate
