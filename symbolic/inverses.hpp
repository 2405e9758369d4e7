// Shows, for most scenarios, that no exponent ever meets its inverse. A power then stays a power whatever the
// values are, which saves many equations.
//
// The intruder cannot make inv(e) from e. So if inv(e) is inside some value of a run, it is an instance of an
// inverse that the scenario writes, or a private key that the intruder made, or it was invented to satisfy a
// guard (determination.hpp). Where none of the three is possible for any exponent e of the scenario, nothing
// can cancel e. To take a root counts as cancelling too (roots.hpp).
#pragma once

#include "symbolic/unrolling/scenario.hpp"

namespace sate::symbolic {

// The `theory` that this is given must allow for cancelling.
bool powers_may_cancel(const Scenario& scenario, const Theory& theory, bool intruder_keys);

}  // namespace sate::symbolic
