#include "sate/transform/planning/operator.hpp"

#include "sate/lists.hpp"

namespace sate::planning {
namespace {

Literals literal_set(const std::vector<FluentLiteral>& given) {
  Literals literals = mapped(given, [&](FluentLiteral literal) { return literal_of(literal); });
  make_set(literals);
  return literals;
}

bool contradicts(const Literals& literals, const Literals& others) {
  return std::ranges::any_of(literals, [&](Literal literal) { return contains(others, ~literal); });
}

void append_changes(Effect& effect, const std::vector<Fluent>& add, const std::vector<Fluent>& del) {
  if (effect.makes.empty()) effect.makes.reserve(add.size() + del.size());
  for (const Fluent fluent : add) effect.makes.push_back(literal_of(fluent));
  for (const Fluent fluent : del) effect.makes.push_back(~literal_of(fluent));
}

void drop_undone_deletions(Effect& effect, const Effect& unconditional) {
  const auto undone = [&](Literal literal) {
    return !is_positive(literal) &&
           (contains(effect.makes, ~literal) || contains(unconditional.makes, ~literal));
  };
  if (std::ranges::any_of(effect.makes, undone)) effect.makes = filtered(effect.makes, std::not_fn(undone));
}

Literals overridable_deletions(const std::vector<Effect>& effects) {
  Literals made;
  for (const Effect& effect : effects) append_all(made, effect.makes);
  make_set(made);
  return filtered(made, [&](Literal literal) { return !is_positive(literal) && contains(made, ~literal); });
}

Operator operator_of(const Action& action, ActionId id) {
  Operator op{id, literal_set(action.pre), std::vector<Effect>(1)};
  append_changes(op.effects.front(), action.add, action.del);
  for (const ConditionalEffect& effect : action.conditional) {
    Literals condition = literal_set(effect.condition);
    if (contradicts(condition, condition) || contradicts(condition, op.pre)) continue;
    std::erase_if(condition, [&](Literal literal) { return contains(op.pre, literal); });
    Effect& target = condition.empty() ? op.effects.front() : op.effects.emplace_back();
    target.condition = std::move(condition);
    append_changes(target, effect.add, effect.del);
  }
  for (Effect& effect : op.effects) {
    make_set(effect.makes);
    drop_undone_deletions(effect, op.effects.front());
  }
  if (op.effects.size() > 1) op.overridable = overridable_deletions(op.effects);
  return op;
}

}  // namespace

std::vector<Operator> operators_of(const Task& task, const Budget& budget) {
  std::vector<Operator> operators;
  operators.reserve(task.actions.size());
  for (std::size_t action = 0; action < task.actions.size(); ++action) {
    budget.poll();
    Operator op = operator_of(task.actions[action], static_cast<ActionId>(action));
    if (!contradicts(op.pre, op.pre)) operators.push_back(std::move(op));
  }
  return operators;
}

Literals initial_literals(const Task& task) {
  Literals literals(task.fluent_count);
  for (std::size_t fluent = 0; fluent < task.fluent_count; ++fluent)
    literals[fluent] = ~literal_of(static_cast<Fluent>(fluent));
  for (const Fluent fluent : task.initial) literals[index(fluent)] = literal_of(fluent);
  return literals;
}

Occurrences::Occurrences(const std::vector<Operator>& operators, std::size_t fluent_count)
    : requirers(2 * fluent_count), makers(2 * fluent_count), conditioned(2 * fluent_count) {
  for (std::uint32_t op = 0; op < operators.size(); ++op) {
    for (const Literal literal : operators[op].pre) requirers[index(literal)].push_back(op);
    const std::vector<Effect>& effects = operators[op].effects;
    for (std::uint32_t effect = 0; effect < effects.size(); ++effect) {
      for (const Literal literal : effects[effect].makes) makers[index(literal)].push_back({op, effect});
      for (const Literal literal : effects[effect].condition)
        conditioned[index(literal)].push_back({op, effect});
    }
  }
}

}  // namespace sate::planning
