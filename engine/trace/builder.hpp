// What the trace of an attack looks like whichever model it comes from. The two trace builders, for a
// Protocol and for a Problem, share no more than this, because their runs have nothing else in common.
#pragma once

#include <string>

#include "sate/result.hpp"

namespace sate {

// The end of an arrow at an agent, who may be the intruder.
inline Party party_of(const std::string& agent) {
  return agent == Party::intruder ? Party{{}, true} : Party{agent};
}

// The intruder's end of an arrow that claims to come from the agent, or that is meant for the agent.
inline Party intruder_as(const std::string& agent) { return {party_of(agent).agent, true}; }

// A builder makes the parties and the trees of a trace. This fills in the texts that go with them.
void add_texts(Step& step);
void add_texts(Trace& trace);

// The last step of an attack. Its first event says what is violated.
template <class Goal>
Step goal_step(const Goal& goal, const Phrase& violation) {
  return {.action = goal.name, .is_goal = true, .place = goal.place, .event_trees = {violation}};
}

}  // namespace sate
