// Checks that processes which have each run by themselves make up one run: the phases never go back, each
// rendezvous has one sender and one receiver, and the intruder has what it sends and the channels that it
// uses.
#pragma once

#include <vector>

#include "frontend/proverif/replay/knowledge.hpp"

namespace sate::proverif::concrete {

// Teaches the intruder all that it receives or overhears. Throws a Rejection.
void check_history(const Program& program, const std::vector<Act>& acts, Knowledge& knowledge);

// The last time at which no later phase than this has begun.
Time end_of_phase(const std::vector<Act>& acts, unsigned phase);

}  // namespace sate::proverif::concrete
