// Plans executed on a Task with plain states. Nothing here is shared with the encodings that it checks.
#pragma once

#include <span>
#include <vector>

#include "sate/task.hpp"

namespace sate::planning {

using State = std::vector<bool>;  // by fluent

State initial_state(const Task& task);

inline bool holds(FluentLiteral literal, const State& state) {
  return state[index(literal.fluent)] == literal.positive;
}
bool holds(std::span<const FluentLiteral> literals, const State& state);
bool holds(const Condition& condition, const State& state);

// The action's preconditions are the caller's to check.
void execute(const Action& action, State& state);

// Whether each action applies in its turn and `goal` holds in the end.
bool replays(const Task& task, std::span<const ActionId> plan, const Condition& goal);

}  // namespace sate::planning
