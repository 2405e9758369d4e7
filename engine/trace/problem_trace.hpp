// Builds the Trace of an attack on a Problem. SATE has no notion of a protocol, so agents and messages are
// recognised by the names of the fluents:
//
//   m(Step,Real,Official,Receiver,Body,Session)   a message under way, as in the AVISS IF
//   w(...) or wk(...), state_Role(Agent,...)      the state of an honest agent
//   i(Term), iknows(Term)                         what the intruder knows
//
// Where a problem has no m, an honest agent receives the knowledge that its step needs, and sends the
// knowledge that the step adds.
#pragma once

#include "sate/replay/problem/replay.hpp"
#include "sate/result.hpp"
#include "sate/transform/grounding/grounding.hpp"

namespace sate {

// In Alice-and-Bob notation. The intruder's deductions are not steps of their own: they appear as what it
// learns.
Trace attack_trace(Terms& terms, const RuleSystem& system, const Replay& run, std::size_t goal);

// Describes a rule that never applies, with the message that it waits for if that is all it lacks.
DeadTransition dead_transition(Problem& problem, const IdleRule& idle);

}  // namespace sate
