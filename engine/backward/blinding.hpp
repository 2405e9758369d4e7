// The backward search has no rule by which the intruder takes an exponent off. That loses nothing unless the
// intruder can blind a value. Let an agent answer any X but p with exp(X,k). An intruder who has some e and
// inv(e) sends exp(p,e), raises the answer to inv(e), and has exp(p,k), which the agent would have refused.
//
// Assume that no exponent of the scenario meets its inverse (symbolic/inverses.hpp). The intruder can then
// take off only an exponent that the intruder has put on. This gives something new only if an agent has
// raised the blinded value in between, and the intruder has got hold of the result. The agent's power has a
// base that may hide exponents. Like any term that the intruder does not compose, it has an origin: it is
// written as a part of a message that some agent sends, or it is sent inside a variable that its agent did
// not receive as a part of a message. In the usual Diffie-Hellman exchange it is neither, since exp(X,k) only
// makes a key.
#pragma once

#include "symbolic/unrolling/scenario.hpp"

namespace sate::backward {

// False only if no run needs blinding.
bool may_need_blinding(const symbolic::Scenario& scenario, symbolic::Theory& theory, bool intruder_keys);

}  // namespace sate::backward
