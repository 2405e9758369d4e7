// The events and the control graph of one role instance.
#pragma once

#include "symbolic/unrolling/binder.hpp"

namespace sate::symbolic {

// Appends them to `scenario`, starting from the state fact `start`. Throws TooManyPaths.
void unroll_instance(const Protocol& protocol, Theory& theory, std::uint32_t instance, TermId start,
                     Unrolling how, Leaves& leaves, Scenario& scenario, const Budget& budget);

}  // namespace sate::symbolic
