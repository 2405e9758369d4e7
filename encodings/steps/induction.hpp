// The certificate for a goal that reachability and the invariants rule out without any search.
//
// With I for what they claim, the formula is unsatisfiable exactly if I is inductive and excludes the goal:
//
//   (initial & ~I)  |  (I & one action & ~I')  |  (I & goal)
//
// The step is the explanatory one with no reductions, so none of them has to be trusted. Only the task's
// own mutex groups are assumed, in both states.
#pragma once

#include "sate/budget.hpp"
#include "sate/cnf.hpp"
#include "sate/options.hpp"
#include "sate/task.hpp"

namespace sate::steps {

// Empty if the reductions do not rule the goal out.
std::optional<Cnf> induction_formula(const Task& task, const Condition& goal, const Options& options,
                                     const Budget& budget);

}  // namespace sate::steps
