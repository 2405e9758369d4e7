#include "engine/steps/check_problem.hpp"

#include <algorithm>

#include "engine/solver/certificate.hpp"
#include "engine/steps/decide.hpp"
#include "engine/trace/problem_trace.hpp"
#include "sate/format.hpp"
#include "sate/goal_choice.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace problem_search {
namespace {

enum class Purpose : std::uint8_t { attacks, plan };

template <class Item>
void append_all(std::vector<Item>& items, const std::vector<Item>& more) {
  items.insert(items.end(), more.begin(), more.end());
}

// Every goal is inconclusive yet.
Findings open_findings(const Problem& problem, const std::vector<std::string>& wanted) {
  if (problem.goals.empty()) throw InputError({}, "there is no goal, so there is nothing to look for");
  Findings findings{.result = {.assumptions = problem.assumptions,
                               .warnings = problem.warnings,
                               .statistics = problem.statistics}};
  for (const ProblemGoal& goal : problem.goals)
    findings.result.goals.push_back({.name = goal.name, .place = goal.place});
  keep_where(findings.result.goals, chosen_goals(problem.goals, wanted));
  findings.attacks.resize(findings.result.goals.size());
  return findings;
}

// Replays the plans of a ground task on the rules, and files them under their goals.
class Reporter {
 public:
  Reporter(const Grounding& grounding, Purpose purpose, Findings& findings, const Budget& budget)
      : grounding_(grounding),
        problem_(*grounding.problem),
        purpose_(purpose),
        findings_(findings),
        machine_(problem_, grounding.bounds.back().value, budget) {}

  // Fails unless the actions apply and reach the goal.
  bool report(std::span<const ActionId> actions, std::size_t goal) {
    std::vector<Application> steps;
    for (const ActionId action : actions) {
      const RuleInstance& instance = grounding_.instances.at(index(action));
      steps.push_back({instance.rule, {}});
      match(problem_.terms, problem_.rules[instance.rule].action, instance.action, steps.back().values);
    }
    std::optional<Replay> replayed = replay(machine_, steps, goal);
    if (!replayed) return false;
    const Replay run = minimised(machine_, std::move(*replayed), goal);
    GoalResult& result = findings_.result.goals[goal];
    result.verdict = purpose_ == Purpose::plan ? Verdict::plan : Verdict::attack;
    result.trace = purpose_ == Purpose::plan ? plan_story(problem_.terms, run)
                                             : attack_story(problem_.terms, machine_.system(), run, goal);
    findings_.attacks[goal] = {run.steps, goal, run.goal_match.alternative, run.goal_match.values};
    return true;
  }

 private:
  const Grounding& grounding_;
  Problem& problem_;
  Purpose purpose_;
  Findings& findings_;
  Machine machine_;
};

// The overall verdict and trace, from those of the goals.
void conclude(Findings& findings, Purpose purpose, bool prefers_shortest) {
  Result& result = findings.result;
  const Verdict negative = purpose == Purpose::plan ? Verdict::no_plan : Verdict::no_attack;
  if (std::ranges::all_of(result.goals, [&](const GoalResult& goal) { return goal.verdict == negative; }))
    result.verdict = negative;
  for (const std::optional<RuleRun>& run : findings.attacks) {
    if (!run || (result.replayed && (!prefers_shortest || run->steps.size() >= result.length))) continue;
    result.verdict = result.goals[run->goal].verdict;
    result.trace = result.goals[run->goal].trace;
    result.length = static_cast<unsigned>(run->steps.size());
    result.replayed = true;
  }
}

void state_bounds(Result& result, const Grounding& grounding, const PlanSearch& found) {
  const auto cut = [](const GoalSearch& goal) { return goal.reach == Reach::out_of_bound; };
  result.bounds = grounding.bounds;
  if (found.bound) result.bounds.push_back({"steps", *found.bound, std::ranges::any_of(found.goals, cut)});
  const auto is_negative = [](const GoalResult& goal) {
    return goal.verdict == Verdict::no_attack || goal.verdict == Verdict::no_plan;
  };
  std::vector<std::string> caveats = grounding.problem->caveats;
  for (const Bound& bound : result.bounds) {
    if (!bound.reached) continue;
    if (bound.name == "steps")
      caveats.push_back(
          formatted("runs of more than {} steps were not searched; --steps raises the bound", bound.value));
    else if (bound.name == "loops")
      caveats.push_back(
          formatted("a role could go on after {}; --loops raises the bound", counted(bound.value, "run")));
    else if (bound.name == "term_depth")
      caveats.push_back(
          formatted("terms deeper than {} were left out; --term-depth raises the bound", bound.value));
    else
      caveats.push_back(formatted("the bound {} = {} was reached", bound.name, bound.value));
  }
  result.exhaustive = caveats.empty() && result.stop == Stop::none;
  if (std::ranges::any_of(result.goals, is_negative)) append_all(result.caveats, caveats);
}

constexpr const char* merged_goals_name = "goals";

// A plan may reach any goal, so the goals are searched as one.
void merge_goals(Task& task) {
  if (task.goals.size() < 2) return;
  Condition any{.kind = Condition::Kind::any};
  for (TaskGoal& goal : task.goals) any.parts.push_back(std::move(goal.condition));
  task.goals = {{merged_goals_name, std::move(any)}};
}

void note_limit(Result& result, Stop stop, const std::string& reason) {
  if (result.stop == Stop::none && stop != Stop::none) result.caveats.push_back(reason);
  if (stop != Stop::none) result.stop = stop;
  if (stop != Stop::none) result.exhaustive = false;
}

// A plan that was found in time is replayed even if the time is now up, unless that takes long too.
void record(const Grounding& grounding, const PlanSearch& found, Purpose purpose, Findings& findings,
            Budget& budget) {
  constexpr double grace_seconds = 0.5;
  std::optional<Budget> grace;
  if (found.stop != Stop::none) grace.emplace(Limits{.seconds = grace_seconds});
  budget.enter("replaying");
  Reporter reporter(grounding, purpose, findings, grace ? *grace : budget);
  std::vector<GoalResult>& goals = findings.result.goals;
  bool has_plan = false;
  for (std::size_t goal = 0; goal < goals.size() && !has_plan; ++goal) {
    const GoalSearch& searched = found.goals[purpose == Purpose::plan ? 0 : goal];
    if (searched.reach == Reach::out_of_bound || searched.reach == Reach::impossible)
      goals[goal].verdict = purpose == Purpose::plan ? Verdict::no_plan : Verdict::no_attack;
    if (searched.reach != Reach::reached) continue;
    if (reporter.report(searched.plan, goal))
      has_plan = purpose == Purpose::plan;
    else if (purpose == Purpose::attacks || goal + 1 == goals.size())
      throw InternalError(formatted("the trace that was found for {} does not replay", goals[goal].name));
  }
}

Findings examine(const Problem& problem, const Options& options, Purpose purpose, Budget& budget) {
  Findings findings = open_findings(problem, options.goals);
  Result& result = findings.result;
  // A goal may never come to the step search, which would replace its certificate.
  if (!options.certificate.empty()) {
    for (const GoalResult& goal : result.goals) remove_certificate(options.certificate, goal.name);
    remove_certificate(options.certificate, merged_goals_name);
  }
  Grounding grounding;
  try {
    grounding = ground(problem, options, budget);
    append_all(result.statistics, grounding.statistics);
    for (const IdleRule& idle : grounding.idle_rules)
      result.dead_transitions.push_back(dead_transition(*grounding.problem, idle));
    if (purpose == Purpose::plan) merge_goals(grounding.task);
    const PlanSearch found = steps::decide(grounding.task, options, purpose == Purpose::attacks, budget);
    append_all(result.statistics, found.statistics);
    note_limit(result, found.stop, found.stop_reason);
    record(grounding, found, purpose, findings, budget);
    state_bounds(result, grounding, found);
  } catch (const LimitReached& limit) {
    note_limit(result, limit.why(), limit.what());
    result.bounds = grounding.bounds;
  }
  conclude(findings, purpose, options.shortest);
  findings.terms = grounding.problem ? std::move(grounding.problem->terms) : Terms(problem.terms);
  return findings;
}

}  // namespace
}  // namespace problem_search

Findings find_attacks(const Problem& problem, const Options& options, Budget& budget) {
  return examine(problem, options, problem_search::Purpose::attacks, budget);
}

Result check(const Problem& problem, const Options& options, Budget& budget) {
  return find_attacks(problem, options, budget).result;
}

Result plan(const Problem& problem, const Options& options, Budget& budget) {
  Result result = examine(problem, options, problem_search::Purpose::plan, budget).result;
  if (result.verdict == Verdict::plan)
    std::erase_if(result.goals, [](const GoalResult& goal) { return goal.verdict != Verdict::plan; });
  return result;
}

Findings decode_attacks(const Grounding& grounding, std::span<const ActionId> actions, Budget& budget) {
  using namespace problem_search;
  Findings findings = open_findings(*grounding.problem, {});
  Reporter reporter(grounding, Purpose::attacks, findings, budget);
  for (std::size_t goal = 0; goal < findings.attacks.size(); ++goal) reporter.report(actions, goal);
  conclude(findings, Purpose::attacks, false);
  if (!findings.result.replayed) throw InputError({}, "the model's actions do not lead to a goal");
  findings.result.bounds = grounding.bounds;
  findings.terms = grounding.problem->terms;
  return findings;
}

Result decode(const Grounding& grounding, std::span<const ActionId> actions, Budget& budget) {
  return decode_attacks(grounding, actions, budget).result;
}

}  // namespace sate
