#include "engine/steps/answers.hpp"

#include "engine/result.hpp"
#include "engine/solver/model.hpp"
#include "engine/trace/plan_trace.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "sate/replay/task/execute.hpp"
#include "sate/replay/task/strip.hpp"

namespace sate::steps {
namespace {

Verdict plan_verdict(Reach reach) {
  if (reach == Reach::unknown) return Verdict::inconclusive;
  return reach == Reach::reached ? Verdict::plan : Verdict::no_plan;
}

// Completes a Result that has its goals, and returns the goal whose plan it shows.
const GoalResult* conclude_planning(Result& result, const PlanSearch& search, const Options& options) {
  for (GoalResult& goal : result.goals)
    if (goal.verdict != Verdict::inconclusive) goal.engine = decided_by::steps;
  result.statistics = search.statistics;
  add_step_bound(result, search);
  if (search.limit) note_limit(result, *search.limit);
  // The search for a goal ends with its first plan, so only a search that finds none has seen everything.
  const bool complete = std::ranges::count(search.goals, Reach::reached, &GoalSearch::reach) == 0;
  const GoalResult* shown = conclude(result, {plan_verdicts, complete, options.shortest});
  if (result.verdict == Verdict::no_plan && !result.exhaustive)
    result.caveats.push_back(formatted("a plan of more than {} steps may exist", *search.bound));
  if (result.verdict != Verdict::inconclusive) return shown;
  std::optional<unsigned> refuted = never;
  for (const GoalSearch& goal : search.goals)
    if (goal.reach == Reach::unknown) refuted = std::min(refuted, goal.refuted);
  if (refuted) result.caveats.push_back(formatted("there is no plan of {} steps or fewer", *refuted));
  return shown;
}

// The true variables of each state, in the file's numbers.
std::vector<std::vector<Lit>> states_of(const StepFormula& formula, const Run& run) {
  const auto in_file = [&](Lit lit) {
    return Lit{static_cast<int>(formula.variables[variable_index(lit)].id)};
  };
  std::vector<std::vector<Lit>> states;
  for (const std::vector<Lit>& true_variables : run)
    std::ranges::sort(states.emplace_back(mapped(true_variables, in_file)));
  return states;
}

bool run_replays(const TransitionSystem& system, const std::vector<std::vector<Lit>>& states) {
  for (std::size_t time = 0; time < states.size(); ++time) {
    if (!SatModel(states[time]).satisfies(system.universal)) return false;
    if (time == 0) continue;
    std::vector<Lit> pair = states[time - 1];
    for (const Lit lit : states[time]) pair.push_back({lit.code + system.width});
    if (!SatModel(std::move(pair)).satisfies(system.transition)) return false;
  }
  return SatModel(states.front()).satisfies(system.initial) && SatModel(states.back()).satisfies(system.goal);
}

}  // namespace

std::vector<ActionId> checked_plan(const Task& task, const Condition& goal, const TaskEncoding& encoding,
                                   const Run& run, const Budget& budget) {
  const std::vector<ActionId> whole = encoding.plan_of(run);
  if (!replays(task, whole, goal)) throw InternalError("the plan in the model does not replay");
  std::vector<ActionId> plan = stripped(task, whole, goal, budget);
  if (!replays(task, plan, goal)) throw InternalError("the stripped plan does not replay");
  return plan;
}

void add_step_bound(Result& result, const PlanSearch& search) {
  const bool reached = std::ranges::count(search.goals, Reach::out_of_bound, &GoalSearch::reach) > 0;
  if (search.bound) result.bounds.push_back({Bound::steps, *search.bound, reached});
}

Result result_of(const Task& task, const PlanSearch& search, const Options& options) {
  Result result;
  for (std::size_t number = 0; number < task.goals.size(); ++number) {
    const GoalSearch& goal = search.goals[number];
    result.goals.push_back({.name = task.goals[number].name,
                            .verdict = plan_verdict(goal.reach),
                            .trace = plan_trace(task, goal.plan),
                            .length = static_cast<unsigned>(goal.plan.size())});
  }
  const GoalResult* shown = conclude_planning(result, search, options);
  if (shown == nullptr) return result;
  result.cost = 0;
  for (const ActionId action : search.goals[shown - result.goals.data()].plan)
    *result.cost += task.actions[index(action)].cost;
  result.unit_cost = std::ranges::all_of(task.actions, [](const Action& action) { return action.cost == 1; });
  return result;
}

Result result_of(const TransitionSystem& system, const StepFormula& formula, const HorizonSearch& search,
                 const Options& options) {
  const GoalOutcome& outcome = search.goals.front();
  Result result{.goals = {{.name = "goal", .verdict = plan_verdict(outcome.reach)}},
                .warnings = system.warnings};
  if (outcome.reach == Reach::reached) {
    const std::vector<std::vector<Lit>> states = states_of(formula, outcome.run);
    if (!run_replays(system, states)) throw InternalError("the run in the model does not replay");
    result.goals.front().trace = state_trace(states);
    result.goals.front().length = static_cast<unsigned>(states.size() - 1);
  }
  const GoalSearch goal{.reach = outcome.reach, .refuted = outcome.refuted};
  conclude_planning(result, {.goals = {goal}, .bound = options.steps, .limit = search.limit}, options);
  return result;
}

}  // namespace sate::steps
