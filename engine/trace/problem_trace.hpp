// Tells a replayed run. SATE has no notion of a protocol, so the story follows the fluents' names:
//
//   m(Step,Real,Official,Receiver,Body,Session)   a message under way, as in the AVISS IF
//   w(...) or wk(...), state_Role(Agent,...)      the state of an honest agent
//   i(Term), iknows(Term)                         what the intruder knows
//
// Where a problem has no m, an honest agent receives the knowledge that his step needs and sends what it
// adds.
#pragma once

#include "sate/replay/problem/replay.hpp"
#include "sate/result.hpp"
#include "sate/transform/grounding/grounding.hpp"

namespace sate::problem_search {

// In Alice-and-Bob notation. The intruder's deductions are no steps, but part of what he learns.
Trace attack_story(Terms& terms, const RuleSystem& system, const Replay& run, std::size_t goal);

DeadTransition dead_transition(Problem& problem, const IdleRule& idle);

}  // namespace sate::problem_search
