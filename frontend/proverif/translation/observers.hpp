// The model orders events, but not what the intruder knows. So a premise attacker(M)@j whose time is compared
// gets an *observer*: a role that receives any one message X, in any phase, and adds the event observed(X,
// J).
//
// The intruder knows M at some point of a run just if the observer can receive M there. So the query with
// that event for its premise holds in all runs just if the written one does.
#pragma once

#include "frontend/proverif/translation/watch.hpp"
#include "sate/protocol.hpp"

namespace sate::proverif {

// One for each of the watch's observations. The protocol must have all its own roles and instances.
void add_observers(Protocol& protocol, const Watch& watch, Splitter& splitter);

}  // namespace sate::proverif
