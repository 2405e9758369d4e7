// Bounded search for the goals of a Task, by a step encoding over growing horizons.
//
// Protocols and planning tasks both come through here. Every plan has been replayed on the Task and
// stripped of needless actions. A limit does not throw: the answer holds what was established by then.
#pragma once

#include <optional>
#include <vector>

#include "engine/result.hpp"
#include "sate/budget.hpp"
#include "sate/options.hpp"
#include "sate/result.hpp"
#include "sate/task.hpp"

namespace sate {

enum class Reach : std::uint8_t {
  unknown,       // a limit ended the search
  reached,       // see the plan
  out_of_bound,  // not within PlanSearch::bound steps
  impossible,    // not at any horizon
};

struct GoalSearch {
  Reach reach = Reach::unknown;
  std::vector<ActionId> plan;       // in an order in which they execute
  unsigned horizon = 0;             // at which the plan was found
  std::optional<unsigned> refuted;  // there is no plan of this many steps or fewer
  std::string_view engine = decided_by::steps;
};

struct PlanSearch {
  std::vector<GoalSearch> goals;  // one for each goal of the task; Options::goals is the caller's to apply
  std::optional<unsigned> bound;  // the step bound in force
  std::optional<LimitReached> limit;  // that ended the search
  std::vector<Statistic> statistics;
};

// Without Options::steps there is no bound. With Options::certificate, also writes GOAL.cnf and GOAL.drat for
// each goal that is not reached, and first removes those of every goal.
PlanSearch search(const Task& task, const Options& options, Budget& budget);

}  // namespace sate
