// A symbolic transition system in the shape of the DIMSPEC format.
//
// A state assigns the variables 1..width. A run of n transitions is a sequence of n + 1 states: all satisfy
// `universal`, the first `initial`, the last `goal`, and each with its successor `transition`, in which
// variable width + v is v in the successor.
#pragma once

#include <vector>

#include "sate/cnf.hpp"
#include "sate/diagnostic.hpp"

namespace sate {

struct TransitionSystem {
  int width = 0;
  Cnf initial;
  Cnf universal;
  Cnf goal;
  Cnf transition;
  std::vector<Diagnostic> warnings;  // about the file that it was read from
};

}  // namespace sate
