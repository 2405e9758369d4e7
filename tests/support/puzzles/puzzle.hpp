// Puzzles: tiny random models in which firing a transition or breaking a goal hinges on a step of algebra,
// a type or a negated test. They make no sense as protocols, but their runs are few enough for the reference
// search to see them all. This is random differential testing (McKeeman, 1998).
//
// The transitions are written along one imagined run, in which the intruder forwards and forges messages.
// Now and then a message is changed a little, so that the run just fails and another may or may not exist.
#pragma once

#include <string>

namespace sate {

// HLPSL, whose first line names the options. The same seed gives the same text.
std::string puzzle(unsigned seed);

}  // namespace sate
