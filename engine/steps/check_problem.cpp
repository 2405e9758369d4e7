#include "engine/steps/check_problem.hpp"

#include <algorithm>
#include <map>

#include "engine/result.hpp"
#include "engine/steps/answers.hpp"
#include "engine/steps/decide.hpp"
#include "engine/trace/plan_trace.hpp"
#include "engine/trace/problem_trace.hpp"
#include "sate/format.hpp"
#include "sate/goal_choice.hpp"
#include "sate/host.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace {

// A rule that its role never gets to follows from the first at which the role is stuck.
void trace_to_first(std::vector<DeadTransition>& dead) {
  std::map<std::string, Place> first;
  for (const DeadTransition& one : dead)
    if (one.first) first.try_emplace(one.role, one.place);
  for (DeadTransition& one : dead)
    if (!one.first && first.contains(one.role)) one.cause = first.at(one.role);
}

enum class Purpose : std::uint8_t { attacks, plan };

Verdicts verdicts_for(Purpose purpose) { return purpose == Purpose::plan ? plan_verdicts : attack_verdicts; }

// Every goal is inconclusive yet.
CheckedProblem unchecked(const Problem& problem, const std::vector<std::string>& wanted) {
  if (problem.goals.empty()) throw InputError({}, "there is no goal, so there is nothing to look for");
  CheckedProblem checked{.result = {.assumptions = problem.assumptions,
                                    .goals = open_goals(problem.goals),
                                    .warnings = problem.warnings,
                                    .statistics = problem.statistics}};
  keep_where(checked.result.goals, chosen_goals(problem.goals, wanted));
  checked.attacks.resize(checked.result.goals.size());
  return checked;
}

Machine machine_for(const Grounding& grounding, const Budget& budget) {
  return {*grounding.problem, grounding.bounds.back().value, budget};
}

// Replays a plan of the ground task on the rules, and files it under its goal. Returns false unless the
// actions apply and reach the goal.
bool record_plan(const Grounding& grounding, Machine& machine, std::span<const ActionId> actions,
                 std::size_t goal, Purpose purpose, CheckedProblem& checked) {
  Problem& problem = *grounding.problem;
  std::vector<Application> steps;
  for (const ActionId action : actions) {
    const RuleInstance& instance = grounding.instances.at(index(action));
    steps.push_back({instance.rule, {}});
    match(problem.terms, problem.rules[instance.rule].action, instance.action, steps.back().values);
  }
  std::optional<Replay> replayed = replay(machine, steps, goal);
  if (!replayed) return false;
  const Replay run = minimised(machine, std::move(*replayed), goal);
  GoalResult& result = checked.result.goals[goal];
  result.verdict = verdicts_for(purpose).reached;
  result.engine = decided_by::steps;
  result.length = static_cast<unsigned>(run.steps.size());
  result.trace = purpose == Purpose::plan ? plan_trace(problem.terms, run)
                                          : attack_trace(problem.terms, machine.system(), run, goal);
  checked.attacks[goal] = {run.steps, goal, run.goal_match.alternative, run.goal_match.values};
  return true;
}

std::string caveat_for(const Bound& bound) {
  if (bound.name == Bound::steps)
    return formatted("runs of more than {} steps were not searched; --steps raises the bound", bound.value);
  if (bound.name == Bound::loops)
    return formatted("a role could go on after {}; --loops raises the bound", counted(bound.value, "run"));
  if (bound.name == Bound::term_depth)
    return formatted("terms deeper than {} were left out; --term-depth raises the bound", bound.value);
  return formatted("the bound {} = {} was reached", bound.name, bound.value);
}

// Says what the search has left out, if some goal holds only as far as the search went.
void add_caveats(Result& result, const Problem& problem, Purpose purpose) {
  if (std::ranges::count(result.goals, verdicts_for(purpose).unreached, &GoalResult::verdict) == 0) return;
  append_all(result.caveats, problem.caveats);
  for (const Bound& bound : result.bounds)
    if (bound.reached) result.caveats.push_back(caveat_for(bound));
}

constexpr const char* merged_goals_name = "goals";

// A plan may reach any goal, so the goals are searched as one.
void merge_goals(Task& task) {
  if (task.goals.size() < 2) return;
  Condition any{.kind = Condition::Kind::any};
  for (TaskGoal& goal : task.goals) any.parts.push_back(std::move(goal.condition));
  task.goals = {{merged_goals_name, std::move(any)}};
}

// A plan that was found in time is replayed even if the time is now up, unless that takes long too.
void settle_goals(const Grounding& grounding, const PlanSearch& found, Purpose purpose,
                  CheckedProblem& checked, Budget& budget) {
  constexpr double grace_seconds = 0.5;
  std::optional<Budget> grace;
  if (found.limit) grace.emplace(Limits{.seconds = grace_seconds}, budget.host());
  budget.enter("replaying");
  Machine machine = machine_for(grounding, grace ? *grace : budget);
  std::vector<GoalResult>& goals = checked.result.goals;
  bool has_plan = false;
  for (std::size_t goal = 0; goal < goals.size() && !has_plan; ++goal) {
    const GoalSearch& searched = found.goals[purpose == Purpose::plan ? 0 : goal];
    if (searched.reach == Reach::out_of_bound || searched.reach == Reach::impossible) {
      goals[goal].verdict = verdicts_for(purpose).unreached;
      goals[goal].engine = searched.engine;
    }
    if (searched.reach != Reach::reached) continue;
    if (record_plan(grounding, machine, searched.plan, goal, purpose, checked))
      has_plan = purpose == Purpose::plan;
    else if (purpose == Purpose::attacks || goal + 1 == goals.size())
      throw InternalError(formatted("the trace that was found for {} does not replay", goals[goal].name));
  }
}

CheckedProblem examine(const Problem& problem, const Options& options, Purpose purpose, Budget& budget) {
  CheckedProblem checked = unchecked(problem, options.goals);
  Result& result = checked.result;
  // A goal may never come to the step search, which would replace its certificate.
  for (const GoalResult& goal : result.goals)
    budget.host().remove_certificate(options.certificate, goal.name);
  budget.host().remove_certificate(options.certificate, merged_goals_name);
  Grounding grounding;
  try {
    grounding = ground(problem, options, budget);
    result.bounds = grounding.bounds;
    append_all(result.statistics, grounding.statistics);
    for (const IdleRule& idle : grounding.idle_rules)
      result.dead_transitions.push_back(dead_transition(*grounding.problem, idle));
    trace_to_first(result.dead_transitions);
    if (purpose == Purpose::plan) merge_goals(grounding.task);
    const PlanSearch found = steps::decide(grounding.task, options, purpose == Purpose::attacks, budget);
    append_all(result.statistics, found.statistics);
    if (found.limit) note_limit(result, *found.limit);
    settle_goals(grounding, found, purpose, checked, budget);
    steps::add_step_bound(result, found);
    add_caveats(result, *grounding.problem, purpose);
  } catch (const LimitReached& limit) {
    note_limit(result, limit);
  }
  // One plan answers for all goals, so the others are not listed as open.
  const auto lacks_plan = [](const GoalResult& goal) { return goal.verdict != Verdict::plan; };
  if (!std::ranges::all_of(result.goals, lacks_plan)) std::erase_if(result.goals, lacks_plan);
  conclude(result, {.verdicts = verdicts_for(purpose),
                    .complete = result.stop == Stop::none && grounding.problem->caveats.empty(),
                    .prefers_shortest = options.shortest});
  checked.terms = grounding.problem ? std::move(grounding.problem->terms) : Terms(problem.terms);
  return checked;
}

}  // namespace

CheckedProblem find_attacks(const Problem& problem, const Options& options, Budget& budget) {
  return examine(problem, options, Purpose::attacks, budget);
}

Result check(const Problem& problem, const Options& options, Budget& budget) {
  return find_attacks(problem, options, budget).result;
}

Result plan(const Problem& problem, const Options& options, Budget& budget) {
  return examine(problem, options, Purpose::plan, budget).result;
}

CheckedProblem decode_attacks(const Grounding& grounding, std::span<const ActionId> actions, Budget& budget) {
  CheckedProblem checked = unchecked(*grounding.problem, {});
  Machine machine = machine_for(grounding, budget);
  for (std::size_t goal = 0; goal < checked.attacks.size(); ++goal)
    record_plan(grounding, machine, actions, goal, Purpose::attacks, checked);
  conclude(checked.result, {});
  if (!checked.result.replayed) throw InputError({}, "the model's actions do not lead to a goal");
  checked.result.bounds = grounding.bounds;
  checked.terms = grounding.problem->terms;
  return checked;
}

}  // namespace sate
