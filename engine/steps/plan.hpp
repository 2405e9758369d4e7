// `sate plan`: search, replay, and the answer in the user's names. A limit gives `inconclusive`.
#pragma once

#include "engine/steps/search.hpp"
#include "sate/transition_system.hpp"

namespace sate {

// Each Step::action is a line of the IPC plan format: "(pick ball1 rooma left)". The first goal that is
// reached gives Result::trace.
Result plan(const Task& task, const Options& options, Budget& budget);

// Each Step is a state, with its true variables as Step::action: "state 0: 1 4 5". Result::length counts
// the transitions, so it is one less than the number of states.
Result plan(const TransitionSystem& system, const Options& options, Budget& budget);

}  // namespace sate
