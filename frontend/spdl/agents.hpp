// The agents that Scyther predefines, and the keys that its intruder starts with.
#pragma once

#include "frontend/spdl/model.hpp"

namespace sate::spdl {

// Adds Eve to the untrusted agents, and her keys to the compromised terms. Keys of a function that the file
// never names are left out, and so are agents without a key, whom the intruder can make up as well.
void add_predefined_agents(Model& model);

}  // namespace sate::spdl
