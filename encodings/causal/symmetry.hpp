// Finds the role instances that can stand in for each other.
#pragma once

#include "encodings/causal/scenario.hpp"

namespace sate::causal {

// Whether an instance's id is only ever compared with other ids, to tell two requests apart.
bool ids_are_opaque(const Protocol& protocol);

// In the order of their first instances.
std::vector<InstanceClass> equal_instances(const Protocol& protocol);

// Every instance in a class of its own.
std::vector<InstanceClass> single_instances(const Protocol& protocol);

}  // namespace sate::causal
