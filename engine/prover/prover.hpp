// Proves goals for any number of sessions and loop turns. docs/prover.md has the abstraction and why it is
// sound.
//
// The protocol is translated into Horn clauses, which are saturated. A goal is proved if no violation of it
// is derivable. A derivation need not be a run, so the prover never finds an attack. It tries more precise
// abstractions in turn, which are also more likely not to end.
#pragma once

#include <string>
#include <vector>

#include "sate/budget.hpp"
#include "sate/protocol.hpp"

namespace sate {

struct ProofAttempt {
  enum class Outcome : std::uint8_t {
    proved,
    derivable,  // every abstraction that ended has a derivation of a violation
    out_of_effort,
    unsupported,
  };

  Outcome outcome = Outcome::out_of_effort;
  std::string obstacle;  // unless it is proved, what stood in the way, as a clause of a sentence
  // What the last derivation used: a bit for each kind of session (prover/sessions.hpp), and whether a loop.
  std::uint64_t sessions = UINT64_MAX;
  bool has_loop = true;
  bool may_gain_from_effort = true;
};

// One attempt for each of `goals`, which are positions in the protocol's. Of the options, `untyped` and
// `intruder_keys` matter. `effort` is the work that one saturation or one query may take, in visits to a
// subterm, for a model of the usual size.
std::vector<ProofAttempt> prove(const Protocol& protocol, const std::vector<std::size_t>& goals,
                                const Options& options, std::uint64_t effort, const Budget& budget);

}  // namespace sate
