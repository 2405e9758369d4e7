// The model orders events, but not what the intruder knows. So a premise attacker(M)@j whose time is compared
// gets an *observer*: a role that receives any one message X, in any phase, and adds the event observed(X,
// J).
//
// The intruder knows M at some point of a run just if the observer can receive M there. So the query with
// that event for its premise holds in all runs just if the written one does.
//
// A premise `attacker(M) phase 0` beside others, which may come about later, gets an observer too. That one
// works only in phase 0. The intruder forgets nothing, so it is enough to ask at the end of the phase.
#pragma once

#include "frontend/proverif/translation/watch.hpp"
#include "sate/protocol.hpp"

namespace sate::proverif {

// A role for each of the watch's observers. The protocol must have all its own roles and instances.
void add_observers(Protocol& protocol, const Watch& watch, Splitter& splitter);

}  // namespace sate::proverif
