// A role that cannot check a message accepts any, so the search for the honest run may hand it one that was
// meant for somebody else, or that has been delivered before. A reader expects each message to arrive once,
// at its recipient.
#pragma once

#include "sate/budget.hpp"
#include "sate/protocol.hpp"

namespace sate {

// The same transitions with such deliveries, if they can all be taken so; otherwise the run as it is.
Run with_intended_deliveries(Protocol& protocol, const Run& honest, const Options& options,
                             const Budget& budget);

}  // namespace sate
