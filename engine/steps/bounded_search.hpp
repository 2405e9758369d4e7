// A bounded breadth-first search of a task's states, to learn how deep the step encodings must look.
//
// If it sees every state, the greatest distance from the initial state is a completeness threshold: a goal
// that is not reached within so many steps is never reached (Kroening and Strichman, "Efficient computation
// of recurrence diameters", 2003).
#pragma once

#include <optional>
#include <vector>

#include "sate/budget.hpp"
#include "sate/task.hpp"

namespace sate::steps {

struct StateSpace {
  std::vector<std::optional<unsigned>> distances;  // for each goal that was met, the fewest actions to it
  std::optional<unsigned> threshold;               // if every state was seen, the greatest distance
  std::size_t states = 0;
};

// Gives up after a fixed amount of work, or when it has met every goal.
StateSpace explore(const Task& task, const Budget& budget);

}  // namespace sate::steps
