// Builds the Trace of a run of a Protocol: its steps and messages in the user's names.
#pragma once

#include "sate/budget.hpp"
#include "sate/options.hpp"
#include "sate/protocol.hpp"
#include "sate/result.hpp"

namespace sate {

// Every message goes through the intruder. Of the leaks, the trace has those that the attack needs. The last
// step is the goal, if the run has a violation. With Options::explain it also says what the intruder learns
// and how it builds each message. Throws InternalError if the run does not replay.
Trace attack_trace(Protocol& protocol, const Run& run, const Options& options, const Budget& budget);
// The same steps once for each of several violations that hold after them.
std::vector<Trace> attack_traces(Protocol& protocol, const Run& run, const std::vector<Violation>& violations,
                                 const Options& options, const Budget& budget);

// A message that is received as it was sent is one arrow between the two agents, in the sender's step.
Trace honest_trace(Protocol& protocol, const Run& run, const Options& options, const Budget& budget);

}  // namespace sate
