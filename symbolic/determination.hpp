// Which variables of an event get their values from what the event receives and tests.
//
// Usually all do: the value of X in a received {X'}_k is a part of that message. Arguments about where a
// value comes from rest on this, which is the origination property of Millen and Shmatikov. The equations
// make two exceptions, and this file finds them.
#pragma once

#include "symbolic/unrolling/scenario.hpp"

namespace sate::symbolic {

// The variables that the guard leaves a free choice for. A received xor(X',Y') holds for any X, with a Y to
// suit, and a received exp(X',Y') for any Y.
TermList undetermined_in(const Theory& theory, const Event& event);

// Whether some general variable is undetermined, or is determined only by undoing an exponent. If exp(X',a)
// is matched with c, then X is exp(c,inv(a)), although inv(a) was in no message.
bool may_invent_inverses(const Theory& theory, const Event& event);

}  // namespace sate::symbolic
