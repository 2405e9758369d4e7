// From a problem to a ground task. By default only the instances that relaxed reachability finds are made,
// and only those that can matter to a goal are kept.
#pragma once

#include <memory>
#include <vector>

#include "sate/budget.hpp"
#include "sate/options.hpp"
#include "sate/problem.hpp"
#include "sate/result.hpp"
#include "sate/task.hpp"

namespace sate {

// A rule, and its action term with values for the variables.
struct RuleInstance {
  std::uint32_t rule = 0;
  TermId action = no_term;
};

// A rule of a role that has no instance that can apply.
struct IdleRule {
  std::size_t rule = 0;
  std::vector<TermId> missing;  // the premises that match no fluent that can come about
};

struct Grounding {
  std::shared_ptr<Problem> problem;  // a copy, with the ground terms and only the goals that were asked for
  Task task;                         // has the goals of `problem`, in their order
  std::vector<RuleInstance> instances;  // of each action
  std::vector<IdleRule> idle_rules;
  std::vector<Bound> bounds;
  std::vector<Statistic> statistics;
};

// The task has no conditional effects, no action both adds and deletes a fluent, and each mutex group holds
// one token: an action that adds a member consumes another.
// Throws InputError for an unknown goal in `options`, and LimitReached for an expansion that cannot fit.
Grounding ground(const Problem& problem, const Options& options, Budget& budget);

}  // namespace sate
