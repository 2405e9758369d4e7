// What the trace of an attack looks like whichever model it comes from. The two trace builders, for a
// Protocol and for a Problem, share no more than this, because their runs have nothing else in common.
#pragma once

#include <string>

#include "sate/result.hpp"

namespace sate {

// The ends of an Arrow at the intruder: as himself, and posing as an honest agent.
inline constexpr const char* intruder_end = "i";
inline std::string intruder_as(const std::string& agent) { return "i(" + agent + ")"; }

// The last step of an attack. Its first event says what is violated.
template <class Goal>
Step goal_step(const Goal& goal, const std::string& violation) {
  return {.action = goal.name, .is_goal = true, .place = goal.place, .events = {violation}};
}

}  // namespace sate
