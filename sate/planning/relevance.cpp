#include "sate/planning/relevance.hpp"

namespace sate::planning {
namespace {

struct Wanted {
  std::vector<bool> seen;
  Literals pending;

  void add(Literal literal) {
    if (!seen[index(literal)]) pending.push_back(literal);
    seen[index(literal)] = true;
  }

  void add(const Condition& condition) {
    for (const FluentLiteral literal : condition.literals) add(literal_of(literal));
    for (const Condition& part : condition.parts) add(part);
  }

  void add(const Operator& op) {
    for (const Literal literal : op.pre) add(literal);
    for (const Effect& effect : op.effects)
      for (const Literal literal : effect.condition) {
        add(literal);
        add(~literal);
      }
  }
};

}  // namespace

std::vector<bool> relevant_operators(const Task& task, const std::vector<Operator>& operators,
                                     const Budget& budget) {
  const Occurrences occurrences(operators, task.fluent_count);
  Wanted wanted{std::vector<bool>(2 * task.fluent_count), {}};
  for (const TaskGoal& goal : task.goals) wanted.add(goal.condition);
  std::vector<bool> relevant(operators.size());
  while (!wanted.pending.empty()) {
    budget.poll();
    const Literal literal = wanted.pending.back();
    wanted.pending.pop_back();
    for (const EffectId maker : occurrences.makers[index(literal)]) {
      if (!relevant[maker.op]) wanted.add(operators[maker.op]);
      relevant[maker.op] = true;
    }
  }
  return relevant;
}

}  // namespace sate::planning
