// Plans executed on a Task with plain states. Nothing here is shared with the encodings that it checks.
#pragma once

#include <span>
#include <vector>

#include "sate/task.hpp"

namespace sate {

using TaskState = std::vector<bool>;  // by fluent

TaskState initial_state(const Task& task);

inline bool holds(FluentLiteral literal, const TaskState& state) {
  return state[index(literal.fluent)] == literal.positive;
}
bool holds(std::span<const FluentLiteral> literals, const TaskState& state);
bool holds(const Condition& condition, const TaskState& state);

// The action's preconditions are the caller's to check.
void execute(const Action& action, TaskState& state);
// Executes the action if it applies, and tells whether it did.
bool try_execute(const Action& action, TaskState& state);

// Whether each action applies in its turn and `goal` holds in the end.
bool replays(const Task& task, std::span<const ActionId> plan, const Condition& goal);

}  // namespace sate
