// What links a transition that never fires to the warning that explains it.
#pragma once

#include "sate/diagnostic.hpp"

namespace sate {

// A warning of the front end about a mistake that can keep a transition from firing.
struct BlockingWarning {
  Place place;
  std::string role;  // empty if it may be any
  std::string name;  // of the variable or constant at fault; empty if it is the transition around the place
};

}  // namespace sate
