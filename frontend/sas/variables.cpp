#include "frontend/sas/variables.hpp"

#include <algorithm>

#include "frontend/limits.hpp"
#include "sate/lists.hpp"

namespace sate::sas {
namespace {

const Fact* fact_about(std::uint32_t variable, const Facts& facts) {
  const auto found = std::ranges::find(facts, variable, &Fact::variable);
  return found == facts.end() ? nullptr : &*found;
}

bool exclusive(const Facts& one, const Facts& other) {
  return std::any_of(one.begin(), one.end(), [&](Fact fact) {
    const Fact* same = fact_about(fact.variable, other);
    return same != nullptr && same->value != fact.value;
  });
}

using Cases = std::vector<std::vector<FluentLiteral>>;

// Each case, narrowed to where `condition` fails.
Cases unless(const Cases& cases, const std::vector<FluentLiteral>& condition) {
  Cases narrowed;
  for (const std::vector<FluentLiteral>& given : cases)
    for (const FluentLiteral literal : condition)
      if (!contains(given, literal))
        narrowed.emplace_back(given).push_back({literal.fluent, !literal.positive});
  return narrowed;
}

}  // namespace

FluentLiteral Variables::literal(Fact fact) const {
  if (values_[fact.variable] == 2) return {static_cast<Fluent>(first_[fact.variable]), fact.value == 0};
  return {static_cast<Fluent>(first_[fact.variable] + fact.value), true};
}

std::vector<FluentLiteral> Variables::literals(const Facts& facts) const {
  return mapped(facts, [&](Fact fact) { return literal(fact); });
}

std::vector<std::vector<Fluent>> Variables::mutex_groups() const {
  std::vector<std::vector<Fluent>> groups;
  for (std::uint32_t variable = 0; variable < count(); ++variable) {
    if (values_[variable] <= 2) continue;
    std::vector<Fluent>& group = groups.emplace_back();
    for (std::uint32_t value = 0; value < values_[variable]; ++value)
      group.push_back(literal({variable, value}).fluent);
  }
  return groups;
}

// Deletes the old value where it is known, and else every other.
void Variables::assign(Fact fact, const Facts& pre, const Facts& condition, std::vector<Fluent>& add,
                       std::vector<Fluent>& del) const {
  const FluentLiteral made = literal(fact);
  (made.positive ? add : del).push_back(made.fluent);
  if (values_[fact.variable] == 2) return;
  const Fact* old = fact_about(fact.variable, pre);
  if (old == nullptr) old = fact_about(fact.variable, condition);
  const std::uint32_t end = old == nullptr ? values_[fact.variable] : old->value + 1;
  for (std::uint32_t value = old == nullptr ? 0 : old->value; value < end; ++value)
    if (value != fact.value) del.push_back(literal({fact.variable, value}).fluent);
}

Action Variables::action(const Facts& pre, std::span<const Assignment> assignments,
                         const std::function<Place()>& place, const Budget& budget) const {
  constexpr std::size_t most_cases = 1000;
  Action action{.pre = literals(pre)};
  for (std::size_t turn = 0; turn < assignments.size(); ++turn) {
    const auto& [condition, fact] = assignments[turn];
    Cases cases{literals(condition)};
    for (const Assignment& later : assignments.subspan(turn + 1)) {
      budget.poll();
      if (later.fact.variable != fact.variable || later.fact == fact || exclusive(condition, later.condition))
        continue;
      if (const std::size_t count = cases.size() * later.condition.size(); count > most_cases)
        limits::require(count, most_cases, "cases of overlapping effects on one variable", place());
      cases = unless(cases, literals(later.condition));
    }
    for (std::vector<FluentLiteral>& given : cases) {
      budget.poll();
      if (given.empty()) {
        assign(fact, pre, condition, action.add, action.del);
        continue;
      }
      ConditionalEffect& effect = action.conditional.emplace_back();
      effect.condition = std::move(given);
      assign(fact, pre, condition, effect.add, effect.del);
    }
  }
  return action;
}

}  // namespace sate::sas
