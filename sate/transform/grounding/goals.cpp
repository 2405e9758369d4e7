// Grounds a goal. The formula is split into cases until each has a plain list of the present fluents that
// give its variables their values; a join finds those values, and the formula is instantiated with each.
// A disjunction without such fluents is never split, so a ground goal keeps its size.
#include <algorithm>

#include "sate/lists.hpp"
#include "sate/transform/grounding/join.hpp"
#include "sate/transform/grounding/partial_task.hpp"

namespace sate::grounding {
namespace {

constexpr std::size_t most_goal_cases = 10'000;

using GoalCase = std::vector<const Formula*>;  // a conjunction

bool gives_values(const Terms& terms, const Formula& formula) {
  if (formula.kind == Formula::Kind::present) return !terms.is_ground(formula.left);
  return std::ranges::any_of(formula.parts, [&](const Formula& part) { return gives_values(terms, part); });
}

std::vector<GoalCase> cases_of(const Terms& terms, const Formula& formula, Place place) {
  if (formula.parts.empty() || !gives_values(terms, formula)) return {{&formula}};
  const bool is_any = formula.kind == Formula::Kind::any;
  std::vector<GoalCase> cases(is_any ? 0 : 1);
  for (const Formula& part : formula.parts) {
    const std::vector<GoalCase> inner = cases_of(terms, part, place);
    if ((is_any ? cases.size() + inner.size() : cases.size() * inner.size()) > most_goal_cases)
      throw InputError(place, "this goal has too many alternatives with variables: the limit is " +
                                  std::to_string(most_goal_cases));
    if (is_any) {
      append_all(cases, inner);
      continue;
    }
    std::vector<GoalCase> product;
    for (const GoalCase& one : cases)
      for (const GoalCase& other : inner) append_all(product.emplace_back(one), other);
    cases = std::move(product);
  }
  return cases;
}

// Adds an instance of `formula` to the conjunction `all`; fails if that instance is false.
bool conjoin(Context& context, FluentTable& table, const Formula& formula, const Substitution& values,
             Condition& all) {
  switch (formula.kind) {
    case Formula::Kind::all:
      return std::ranges::all_of(
          formula.parts, [&](const Formula& part) { return conjoin(context, table, part, values, all); });
    case Formula::Kind::any: {
      Condition any{.kind = Condition::Kind::any};
      for (const Formula& part : formula.parts)
        if (Condition inner; conjoin(context, table, part, values, inner))
          any.parts.push_back(std::move(inner));
      return !all.parts.emplace_back(std::move(any)).parts.empty();
    }
    case Formula::Kind::present:
    case Formula::Kind::absent: {
      const bool positive = formula.kind == Formula::Kind::present;
      const TermId pattern = context.rewriter.instance(formula.left, values);
      if (const std::optional<bool> truth = context.rewriter.truth(pattern)) return *truth == positive;
      const std::vector<Fluent>& fluents = table.matching(pattern);
      for (const Fluent fluent : fluents) all.literals.push_back({fluent, positive});
      return !positive || !fluents.empty();
    }
    default: return context.rewriter.holds(formula, values);
  }
}

void add_instances(Context& context, FluentTable& table, const GoalCase& conjuncts, Condition& goal) {
  std::vector<TermId> joined;
  std::vector<TermId> variables;
  VariableSorts sorts;
  for (const Formula* conjunct : conjuncts) {
    if (conjunct->kind != Formula::Kind::present || context.terms.is_ground(conjunct->left)) continue;
    context.terms.collect_variables(conjunct->left, variables);
    if (context.rewriter.may_disguise(conjunct->left))
      context.sorts.infer(conjunct->left, context.sorts.fluent(), sorts);
    else
      add_once(joined, conjunct->left);
  }
  const auto instantiate = [&](std::size_t, Substitution values, std::span<const TermId>) {
    context.complete(variables, sorts, values, [&] {
      Condition all;
      const auto holds = [&](const Formula* part) { return conjoin(context, table, *part, values, all); };
      if (std::ranges::all_of(conjuncts, holds)) goal.parts.push_back(std::move(all));
    });
  };
  if (joined.empty()) return instantiate(0, {}, {});
  Join join(context.terms, context.budget, instantiate);
  join.add_query(joined);
  for (const TermId fluent : table.fluents()) join.add_fluent(fluent);
  join.report_new_matches();
}

}  // namespace

Condition ground_goal(Context& context, const ProblemGoal& goal, FluentTable& table) {
  Condition any{.kind = Condition::Kind::any};
  for (const GoalCase& conjuncts : cases_of(context.terms, goal.formula, goal.place))
    add_instances(context, table, conjuncts, any);
  return any;
}

}  // namespace sate::grounding
