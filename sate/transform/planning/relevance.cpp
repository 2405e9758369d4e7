#include "sate/transform/planning/relevance.hpp"

namespace sate::planning {
namespace {

struct Wanted {
  std::vector<bool> seen;
  Literals pending;

  void add(Literal literal) {
    if (!seen[index(literal)]) pending.push_back(literal);
    seen[index(literal)] = true;
  }

  void add(const Action& action) {
    for (const FluentLiteral literal : action.pre) add(literal_of(literal));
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

using Makers = std::vector<std::vector<std::uint32_t>>;  // by literal

template <class Step>
Relevance relevance_among(const std::vector<Step>& steps, const Makers& makers, const Task& task,
                          const Budget& budget) {
  Wanted wanted{std::vector<bool>(makers.size()), {}};
  for (const TaskGoal& goal : task.goals)
    for_each_literal(goal.condition, [&](FluentLiteral literal) { wanted.add(literal_of(literal)); });
  std::vector<bool> relevant(steps.size());
  while (!wanted.pending.empty()) {
    budget.poll();
    const Literal literal = wanted.pending.back();
    wanted.pending.pop_back();
    for (const std::uint32_t maker : makers[index(literal)]) {
      if (!relevant[maker]) wanted.add(steps[maker]);
      relevant[maker] = true;
    }
  }
  return {std::move(relevant), std::move(wanted.seen)};
}

}  // namespace

Relevance relevance_to_goals(const Task& task, const std::vector<Operator>& operators, const Budget& budget) {
  Makers makers(2 * task.fluent_count);
  for (std::uint32_t op = 0; op < operators.size(); ++op)
    for (const Effect& effect : operators[op].effects)
      for (const Literal literal : effect.makes) makers[index(literal)].push_back(op);
  return relevance_among(operators, makers, task, budget);
}

Relevance relevance_to_goals(const Task& task, const Budget& budget) {
  Makers makers(2 * task.fluent_count);
  for (std::uint32_t action = 0; action < task.actions.size(); ++action) {
    for (const Fluent fluent : task.actions[action].add) makers[index(literal_of(fluent))].push_back(action);
    for (const Fluent fluent : task.actions[action].del) makers[index(~literal_of(fluent))].push_back(action);
  }
  return relevance_among(task.actions, makers, task, budget);
}

}  // namespace sate::planning
