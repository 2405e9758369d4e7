// Replays a sequence of steps, and cuts it down to those that its goal needs.
#pragma once

#include <optional>
#include <vector>

#include "sate/replay/problem/machine.hpp"

namespace sate {

struct Replay {
  State initial;
  std::vector<Application> steps;
  std::vector<Move> moves;  // one for each step
  GoalMatch goal_match;
};

// Nothing unless every step applies in its turn and the goal holds after the last.
std::optional<Replay> replay(Machine& machine, const std::vector<Application>& steps, std::size_t goal);

// A run to the same goal from which no step can be taken out, together with the steps that then fail.
Replay minimised(Machine& machine, Replay run, std::size_t goal);

}  // namespace sate
