// Solves a step formula over growing horizons, for tasks and transition systems alike.
//
// Each HorizonSolver has its own SAT solver and HorizonSchedule. They share the step's clauses and one
// SearchProgress.
#pragma once

#include "encodings/steps/formula.hpp"
#include "engine/steps/compare.hpp"
#include "engine/steps/cost.hpp"

namespace sate::steps {

struct HorizonRequest {
  std::vector<std::size_t> goals;  // empty: all
  unsigned first = 0;              // the caller knows that no shorter horizon reaches them
  std::optional<unsigned> bound;
  bool any_goal = false;  // stop at the first that is reached
  bool guided = false;    // also use goal-directed decisions, if the formula has Support
};

struct GoalOutcome {
  Reach reach = Reach::unknown;
  Run run;
  std::optional<unsigned> refuted;
};

struct HorizonSearch {
  std::vector<GoalOutcome> goals;     // by goal of the formula
  std::optional<LimitReached> limit;  // that ended the search
  SearchCost cost;
};

// Does not throw LimitReached.
HorizonSearch search_horizons(const StepFormula& formula, const HorizonRequest& request,
                              const Options& options, Budget& budget);

// Writes the refutation of one goal at `horizon`. The formula leaves nothing out, so layers are not trusted.
void certify_horizon(const StepFormula& formula, std::size_t goal, unsigned horizon, std::string_view name,
                     const Options& options, const Budget& budget);

// Options that take one horizon after another, so that the first to be satisfiable is the shortest.
Options one_by_one(Options options);

}  // namespace sate::steps
