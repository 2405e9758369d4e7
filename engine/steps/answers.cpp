#include "engine/steps/answers.hpp"

#include "engine/solver/model.hpp"
#include "sate/format.hpp"
#include "sate/replay/task/execute.hpp"
#include "sate/replay/task/strip.hpp"

namespace sate::steps {
namespace {

Verdict plan_verdict(Reach reach) {
  if (reach == Reach::unknown) return Verdict::inconclusive;
  return reach == Reach::reached ? Verdict::plan : Verdict::no_plan;
}

// "move(a,f(b,c))" and "move a f(b,c)" both become "(move a f(b,c))".
std::string ipc_action(std::string_view name) {
  const std::size_t opening = name.find_first_of("( ");
  if (opening == std::string_view::npos || name[opening] == ' ' || !name.ends_with(')'))
    return formatted("({})", name);
  if (opening == 0) return std::string(name);
  std::string text = "(";
  int depth = 0;
  for (const char c : name.substr(0, name.size() - 1)) {
    if (c == '(' || c == '[') ++depth;
    const bool separates = depth == 1 && (c == '(' || c == ',' || c == ' ');
    if (c == ')' || c == ']') --depth;
    if (!separates || text.back() != ' ') text += separates ? ' ' : c;
  }
  return text + ')';
}

Trace plan_trace(const Task& task, const std::vector<ActionId>& plan) {
  Trace trace;
  for (const ActionId action : plan) trace.steps.push_back({.action = ipc_action(task.action_name(action))});
  return trace;
}

// The verdict over all goals, with the bound and the limit that it has to be read under.
Result summary(const PlanSearch& search) {
  const auto any = [&](Reach reach) {
    return std::any_of(search.goals.begin(), search.goals.end(),
                       [&](const GoalSearch& goal) { return goal.reach == reach; });
  };
  Result result{.verdict = Verdict::no_plan, .stop = search.stop, .statistics = search.statistics};
  if (any(Reach::unknown)) result.verdict = Verdict::inconclusive;
  if (any(Reach::reached)) result.verdict = Verdict::plan;
  result.exhaustive = result.verdict == Verdict::no_plan && !any(Reach::out_of_bound);
  if (search.bound) result.bounds.push_back({"steps", *search.bound, any(Reach::out_of_bound)});
  if (search.stop != Stop::none) result.caveats.push_back(search.stop_reason);
  if (result.verdict == Verdict::no_plan && !result.exhaustive)
    result.caveats.push_back(formatted("a plan of more than {} steps may exist", *search.bound));
  if (result.verdict != Verdict::inconclusive) return result;
  std::optional<unsigned> refuted = never;
  for (const GoalSearch& goal : search.goals)
    if (goal.reach == Reach::unknown) refuted = std::min(refuted, goal.refuted);
  if (refuted) result.caveats.push_back(formatted("there is no plan of {} steps or fewer", *refuted));
  return result;
}

// The true variables of each state, in the file's numbers.
std::vector<std::vector<Lit>> states_of(const StepFormula& formula, const Run& run) {
  std::vector<std::vector<Lit>> states;
  for (const std::vector<Lit>& true_variables : run) {
    std::vector<Lit>& state = states.emplace_back();
    for (const Lit lit : true_variables)
      state.push_back({static_cast<int>(formula.variables[variable_index(lit)].id)});
    std::sort(state.begin(), state.end());
  }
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

Result result_of(const Task& task, const PlanSearch& search, const Options& options) {
  Result result = summary(search);
  const GoalSearch* shown = nullptr;
  for (std::size_t number = 0; number < task.goals.size(); ++number) {
    const GoalSearch& goal = search.goals[number];
    result.goals.push_back({.name = task.goals[number].name,
                            .verdict = plan_verdict(goal.reach),
                            .trace = plan_trace(task, goal.plan)});
    if (goal.reach != Reach::reached) continue;
    if (shown == nullptr || (options.shortest && goal.plan.size() < shown->plan.size())) shown = &goal;
  }
  if (shown == nullptr) return result;
  result.trace = plan_trace(task, shown->plan);
  result.replayed = true;
  result.length = static_cast<unsigned>(shown->plan.size());
  result.cost = 0;
  for (const ActionId action : shown->plan) *result.cost += task.actions[index(action)].cost;
  result.unit_cost = std::ranges::all_of(task.actions, [](const Action& action) { return action.cost == 1; });
  return result;
}

Result result_of(const TransitionSystem& system, const StepFormula& formula, const HorizonSearch& search,
                 const Options& options) {
  const GoalOutcome& outcome = search.goals.front();
  Result result = summary({.goals = {{.reach = outcome.reach, .refuted = outcome.refuted}},
                           .bound = options.steps,
                           .stop = search.stop,
                           .stop_reason = search.stop_reason});
  result.warnings = system.warnings;
  if (outcome.reach == Reach::reached) {
    const std::vector<std::vector<Lit>> states = states_of(formula, outcome.run);
    if (!run_replays(system, states)) throw InternalError("the run in the model does not replay");
    for (const std::vector<Lit>& state : states)
      result.trace.steps.push_back(
          {.action = formatted("state {}:{}", result.trace.steps.size(),
                               joined(state, "", [](Lit lit) { return formatted(" {}", lit.code); }))});
    result.replayed = true;
    result.length = static_cast<unsigned>(states.size() - 1);
  }
  result.goals.push_back({.name = "goal", .verdict = result.verdict, .trace = result.trace});
  return result;
}

}  // namespace sate::steps
