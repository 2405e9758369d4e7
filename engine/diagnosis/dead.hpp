// Says why a transition never fires, or fires only with the intruder's help, and which of these findings
// follow from others.
#pragma once

#include "engine/diagnosis/trusted.hpp"
#include "sate/result.hpp"

namespace sate::causal {

// Adds the dead transitions and the warnings about roles that need the intruder. Each of them, and each goal
// that is never exercised, gets its cause. The result has all the goals of the protocol.
void explain_what_never_happens(CheckContext& context, const Coverage& coverage, HonestRun& honest,
                                const Refutes& refutes, Result& result);

}  // namespace sate::causal
