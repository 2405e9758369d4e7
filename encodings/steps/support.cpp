// What a goal-directed solver has to know about a step: which effects make each literal, and what they need.
#include "encodings/steps/axioms.hpp"

namespace sate::steps {
namespace {

// False unless `condition` is a conjunction of literals.
bool collect_conjuncts(const Builder& step, const Condition& condition, std::vector<Lit>& lits) {
  if (condition.kind == Condition::Kind::any && condition.literals.size() + condition.parts.size() != 1)
    return false;
  for (const FluentLiteral literal : condition.literals)
    lits.push_back(step.now(planning::literal_of(literal)));
  return std::ranges::all_of(condition.parts,
                             [&](const Condition& part) { return collect_conjuncts(step, part, lits); });
}

Support::Maker maker_of(const Builder& step, const Actions& actions, EffectId id, bool ordered) {
  Support::Maker maker{actions.fires(id), {}};
  const Operator& op = step.operators()[id.op];
  for (const Literal literal : op.pre)
    maker.needs.push_back(ordered && step.occurrences().lasting(literal) ? step.next(literal)
                                                                         : step.now(literal));
  for (const Literal literal : op.effects[id.effect].condition) maker.needs.push_back(step.now(literal));
  std::erase_if(maker.needs, is_constant);
  return maker;
}

}  // namespace

std::optional<Support> support_of(const Builder& step, const Actions& actions, bool ordered) {
  const std::vector<TaskGoal>& goals = step.reduced().task.goals;
  Support support;
  if (goals.size() != 1 || !collect_conjuncts(step, goals.front().condition, support.goal))
    return std::nullopt;
  std::erase_if(support.goal, is_constant);

  support.by_literal.resize(step.literals().size());
  for (const std::uint32_t op : step.layers().operators_in_order())
    for (std::uint32_t effect = 0; effect < step.operators()[op].effects.size(); ++effect) {
      for (const Literal literal : step.operators()[op].effects[effect].makes)
        if (const Lit made = step.now(literal); !is_constant(made))
          support.by_literal[Support::place_of(made)].push_back(
              static_cast<std::uint32_t>(support.makers.size()));
      support.makers.push_back(maker_of(step, actions, {op, effect}, ordered));
    }
  return support;
}

}  // namespace sate::steps
