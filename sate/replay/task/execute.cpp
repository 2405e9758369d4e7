#include "sate/replay/task/execute.hpp"

#include <algorithm>

namespace sate {

TaskState initial_state(const Task& task) {
  TaskState state(task.fluent_count);
  for (const Fluent fluent : task.initial) state[index(fluent)] = true;
  return state;
}

bool holds(std::span<const FluentLiteral> literals, const TaskState& state) {
  return std::ranges::all_of(literals, [&](FluentLiteral literal) { return holds(literal, state); });
}

bool holds(const Condition& condition, const TaskState& state) {
  const bool deciding = condition.kind == Condition::Kind::any;
  for (const FluentLiteral literal : condition.literals)
    if (holds(literal, state) == deciding) return deciding;
  for (const Condition& part : condition.parts)
    if (holds(part, state) == deciding) return deciding;
  return !deciding;
}

void execute(const Action& action, TaskState& state) {
  std::vector<const ConditionalEffect*> active;
  for (const ConditionalEffect& effect : action.conditional)
    if (holds(effect.condition, state)) active.push_back(&effect);
  const auto assign = [&](const std::vector<Fluent>& fluents, bool value) {
    for (const Fluent fluent : fluents) state[index(fluent)] = value;
  };
  assign(action.del, false);
  for (const ConditionalEffect* effect : active) assign(effect->del, false);
  assign(action.add, true);
  for (const ConditionalEffect* effect : active) assign(effect->add, true);
}

bool try_execute(const Action& action, TaskState& state) {
  const bool applies = holds(action.pre, state);
  if (applies) execute(action, state);
  return applies;
}

bool replays(const Task& task, std::span<const ActionId> plan, const Condition& goal) {
  TaskState state = initial_state(task);
  for (const ActionId id : plan)
    if (!try_execute(task.actions[index(id)], state)) return false;
  return holds(goal, state);
}

}  // namespace sate
