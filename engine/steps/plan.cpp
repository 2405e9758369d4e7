#include "engine/steps/plan.hpp"

#include "engine/steps/answers.hpp"

namespace sate {

Result plan(const Task& task, const Options& options, Budget& budget) {
  return steps::result_of(task, search(task, options, budget), options);
}

Result plan(const TransitionSystem& system, const Options& options, Budget& budget) {
  steps::StepFormula formula;
  steps::HorizonSearch found{.goals = std::vector<steps::GoalOutcome>(1)};
  try {
    formula = steps::encode(system, budget);
    found = steps::search_horizons(formula, {.bound = options.steps},
                                   options.shortest ? steps::one_by_one(options) : options, budget);
    const steps::GoalOutcome& outcome = found.goals.front();
    if (!options.certificate.empty() && !found.limit && outcome.reach != Reach::reached) {
      budget.enter("certifying");
      steps::certify_horizon(formula, 0, *outcome.refuted, "goal", options, budget);
    }
  } catch (const LimitReached& limit) {
    const bool decided = found.goals.front().reach != Reach::unknown;
    found.limit = limit.followed_by(decided ? " before the certificate was written" : "");
  }
  Result result = steps::result_of(system, formula, found, options);
  found.cost.report(result.statistics);
  return result;
}

}  // namespace sate
