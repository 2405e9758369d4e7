#include "sate/transform/grounding/grounding.hpp"

#include <algorithm>

#include "sate/goal_choice.hpp"
#include "sate/lists.hpp"
#include "sate/transform/grounding/partial_task.hpp"

namespace sate {
namespace grounding {

FluentTable::FluentTable(const Terms& terms, const std::vector<TermId>& fluents) : terms_(terms) {
  for (const TermId fluent : fluents) by_head_[terms.head(fluent)].push_back(number(fluent));
}

Fluent FluentTable::number(TermId fluent) {
  const auto [entry, is_new] = numbers_.emplace(fluent, static_cast<Fluent>(fluents_.size()));
  if (is_new) fluents_.push_back(fluent);
  return entry->second;
}

const std::vector<Fluent>& FluentTable::matching(TermId pattern) {
  if (const auto known = matching_.find(pattern); known != matching_.end()) return known->second;
  std::vector<Fluent> found;
  if (numbers_.contains(pattern)) found.push_back(number(pattern));
  if (!terms_.is_ground(pattern))
    for (const Fluent fluent : by_head_[terms_.head(pattern)])
      if (matches(terms_, pattern, fluents_[index(fluent)])) found.push_back(fluent);
  return matching_[pattern] = std::move(found);
}

namespace {

// Nothing if the preconditions contradict each other. What an action needs and keeps, it does not add.
std::optional<Action> numbered(const GroundRule& rule, FluentTable& table) {
  Action action;
  action.pre.reserve(rule.pre.size());
  action.add.reserve(rule.add.size());
  action.del.reserve(rule.del.size());
  for (const TermId fluent : rule.pre) add_once(action.pre, {table.number(fluent), true});
  for (const TermId pattern : rule.absent)
    for (const Fluent fluent : table.matching(pattern)) {
      if (needs(action, fluent)) return std::nullopt;
      add_once(action.pre, {fluent, false});
    }
  for (const TermId fluent : rule.add)
    if (!needs(action, table.number(fluent))) add_once(action.add, table.number(fluent));
  for (const TermId fluent : rule.del) add_once(action.del, table.number(fluent));
  return action;
}

std::vector<GroundSimplification> simplifications_in(Context& context, const Instances& instances,
                                                     FluentTable& table) {
  std::vector<const GroundRule*> rules;
  for (const GroundRule& rule : instances.rules)
    if (rule.is_simplification) rules.push_back(&rule);
  std::ranges::stable_sort(rules, [&](const GroundRule* one, const GroundRule* other) {
    return one->rule != other->rule ? one->rule < other->rule
                                    : context.order.precedes(one->action, other->action);
  });
  return mapped(rules, [&](const GroundRule* rule) {
    return GroundSimplification{*numbered(*rule, table), context.problem.simplifications[rule->rule].place};
  });
}

PartialTask partial_task_of(Context& context, Instances instances, FluentTable& table) {
  PartialTask partial;
  for (const ProblemGoal& goal : context.problem.goals)
    partial.task.goals.push_back({goal.name, ground_goal(context, goal, table)});
  for (std::size_t fluent = 0; fluent < instances.initial_count; ++fluent)
    partial.task.initial.push_back(static_cast<Fluent>(fluent));
  const std::vector<GroundSimplification> simplifications = simplifications_in(context, instances, table);
  partial.task.actions.reserve(instances.rules.size());
  for (GroundRule& rule : instances.rules) {
    context.budget.poll();
    if (std::optional<Action> action = rule.is_simplification ? std::nullopt : numbered(rule, table)) {
      partial.task.actions.push_back(std::move(*action));
      partial.instances.push_back({rule.rule, rule.action});
    }
    rule = {};
  }
  partial.fluents = table.fluents();
  partial.task.fluent_count = partial.fluents.size();
  fold_simplifications(partial, simplifications, context.budget);
  return partial;
}

// The variants that simplification makes of one instance differ in a last factor.
void add_factors(PartialTask& partial, const Terms& terms) {
  IdMap<std::uint64_t, std::uint32_t> variants;
  for (std::size_t action = 0; action < partial.instances.size(); ++action) {
    const RuleInstance instance = partial.instances[action];
    std::vector<std::uint32_t>& factors = partial.task.actions[action].factors;
    factors.push_back(instance.rule);
    for (const TermId argument : terms.args(instance.action))
      factors.push_back(static_cast<std::uint32_t>(argument));
    factors.push_back(variants[key_of(instance.rule, instance.action)]++);
  }
}

std::vector<Bound> bounds_of(const Context& context, FluentTable& table) {
  std::vector<Bound> bounds;
  bounds.reserve(context.problem.bounds.size() + 1);
  const auto comes_about = [&](TermId pattern) { return !table.matching(pattern).empty(); };
  for (const BuiltInBound& bound : context.problem.bounds)
    bounds.push_back({bound.name, bound.value, std::ranges::any_of(bound.beyond, comes_about)});
  bounds.push_back({Bound::term_depth, context.listing_cut ? context.listing_depth : context.depth,
                    context.depth_cut || context.listing_cut});
  return bounds;
}

std::vector<IdleRule> idle_rules(const Context& context, const Instances& instances, FluentTable& table) {
  const std::vector<Rule>& rules = context.problem.rules;
  std::vector<bool> applies(rules.size());
  for (const GroundRule& instance : instances.rules)
    if (!instance.is_simplification) applies[instance.rule] = true;
  std::vector<IdleRule> idle;
  for (std::size_t rule = 0; rule < rules.size(); ++rule) {
    if (applies[rule] || rules[rule].role.empty()) continue;
    idle.push_back({rule, rules[rule].pre});
    std::erase_if(idle.back().missing, [&](TermId premise) { return !table.matching(premise).empty(); });
  }
  return idle;
}

void name_things(Grounding& grounding, std::vector<TermId> fluents) {
  grounding.task.fluent_name = [problem = grounding.problem,
                                terms = std::make_shared<std::vector<TermId>>(std::move(fluents))](
                                   Fluent fluent) { return problem->terms.show((*terms)[index(fluent)]); };
  grounding.task.action_name =
      [problem = grounding.problem,
       instances = std::make_shared<std::vector<RuleInstance>>(grounding.instances)](ActionId action) {
        return problem->terms.show((*instances)[index(action)].action);
      };
}

}  // namespace
}  // namespace grounding

Grounding ground(const Problem& problem, const Options& options, Budget& budget) {
  using namespace grounding;
  budget.enter("grounding");
  const double start = budget.elapsed_seconds();
  Grounding grounding{.problem = std::make_shared<Problem>(problem)};
  const auto record = [&](const std::string& name, std::uint64_t count) {
    grounding.statistics.push_back({"grounding", name, count});
  };
  const std::vector<bool> chosen = chosen_goals(problem.goals, options.goals);
  keep_where(grounding.problem->goals, chosen);
  if (problem.source) keep_where(grounding.problem->source->goals, chosen);
  Context context(*grounding.problem, options.term_depth, budget);
  const bool by_reachability = options.uses(Reduction::reachability);
  Instances instances = by_reachability ? reachable_instances(context) : all_instances(context);
  record(by_reachability ? "reachable_fluents" : "expanded_fluents", instances.fluents.size());
  record(by_reachability ? "reachable_actions" : "expanded_actions", instances.rules.size());

  FluentTable table(context.terms, instances.fluents);
  if (!context.depth_cut && !context.listing_cut)
    grounding.idle_rules = idle_rules(context, instances, table);
  PartialTask partial = partial_task_of(context, std::move(instances), table);
  grounding.bounds = bounds_of(context, table);
  if (by_reachability) drop_constant_fluents(partial, budget);
  if (options.uses(Reduction::relevance)) {
    drop_redundant_effects(partial.task, budget);
    drop_irrelevant(partial, budget);
  }
  partial.task.mutex_groups = token_groups(partial, context.terms, budget);
  if (options.factored) add_factors(partial, context.terms);
  record("fluents", partial.task.fluent_count);
  record("actions", partial.task.actions.size());

  grounding.task = std::move(partial.task);
  grounding.instances = std::move(partial.instances);
  name_things(grounding, std::move(partial.fluents));
  grounding.statistics.push_back({"grounding", "grounding_seconds", budget.elapsed_seconds() - start});
  return grounding;
}

}  // namespace sate
