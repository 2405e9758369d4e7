// The reference search: a symbolic search of every interleaving up to the loop bound, with a constraint
// system for each (see system.hpp). It is slow and has no reductions, and shares no logic with the encodings.
//
// It answers a question with a run only if that run has replayed. It calls a thing impossible only if it has
// been through all interleavings and no solved form leads to it; since no rule loses a solution, no run does.
// A question stays open if the steps run out, or if solved forms lead there and none of them gives a run.
// A guessing goal is the exception: its run has passed the check of guessing.hpp in place of the replay's.
// A question also stays open where a system was relaxed, as unification.hpp and deduction.hpp list, where a
// negated test is about a bag of exponents, and where a value that nothing determines would have to be a
// later nonce.
#pragma once

#include <optional>
#include <vector>

#include "sate/options.hpp"
#include "sate/protocol.hpp"

namespace sate::reference {

// The reference gives the intruder its schemas for the declared agents and for only this many others. An
// attack that needs more would show up as one that the reference misses.
inline constexpr unsigned agents_with_schemas = 3;

struct Answer {
  std::optional<Run> run;
  bool impossible = false;
};

struct Answers {
  std::vector<Answer> attacks;               // for each goal
  std::vector<std::vector<Answer>> firings;  // for each role and transition
  bool finished = false;                     // each answer has a run, or is impossible
};

// `steps` limits the number of rules that the solver applies. The runs' terms are added to the protocol's.
Answers search(Protocol& protocol, const Options& options, std::size_t steps);

}  // namespace sate::reference
