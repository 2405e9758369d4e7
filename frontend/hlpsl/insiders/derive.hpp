// --insiders: for each honest session and each user in it, one more session in which the intruder is a new
// user in that place. Lowe's attack (1995) needs such a session: a must be willing to talk to the intruder.
//
// usage.cpp reads what each instance does with its values, world.cpp finds the sessions and what is public,
// cast.cpp decides who holds what and who is trusted, identifiers.cpp which constants name a user, flow.cpp
// who is told which, identity.cpp gives the insider keys of its own, and writer.cpp writes the calls.
#pragma once

#include <vector>

#include "frontend/hlpsl/scenario.hpp"

namespace sate::hlpsl::insiders {

// Returns what to add to the main role, and describes it in the protocol's `insiders`.
Additions derive(Specification& spec, const std::vector<Body>& bodies, const Unfolded& main,
                 const SetElements& elements);

}  // namespace sate::hlpsl::insiders
