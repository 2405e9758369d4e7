// Measures a small state space by breadth-first search, to know how deep the step encodings must look.
#pragma once

#include <optional>
#include <vector>

#include "sate/budget.hpp"
#include "sate/task.hpp"

namespace sate::steps {

struct Census {
  std::vector<std::optional<unsigned>> distances;  // for each goal that was met, the fewest actions to it
  std::optional<unsigned> radius;                  // if every state was seen, the most actions that one needs
  std::size_t states = 0;
};

// Gives up after a fixed amount of work, or when it has met every goal.
Census take_census(const Task& task, const Budget& budget);

}  // namespace sate::steps
