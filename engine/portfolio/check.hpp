// Checks a protocol: a verdict for each goal, and what in the model never happens.
//
// The engines do not know each other. This folder alone decides which of them is asked what, and when:
//
//   1. The honest run. The causal formula, without an intruder, finds the run that the author meant.
//   2. A glance (goals.hpp). The formula and the backward search each try briefly to attack each goal.
//   3. Proofs. The prover tries the goals that are left, for any number of sessions.
//   4. The search (goals.hpp). The formula and the backward search take turns at the goals that are still
//      left, with growing effort and in growing scopes of the scenario (scopes.hpp). If one stays
//      unbroken in a Diffie-Hellman handshake, and the prover has only run out of effort, it tries once more.
//   5. The diagnosis (diagnosis.hpp). The same two and the prover find what never happens.
//   6. With --prove (settle.hpp), the prover and searches of larger scenarios take turns at the goals that
//      have only a bounded answer.
//
// efforts.hpp has, under the same numbers, how much work each stage may do. Three options change the order:
//
//   --no-prover      leaves out 2 and 3.
//   --certificate    leaves out 2 and puts 3 after 4, so that every unbroken goal has a formula to certify.
//   a step encoding  takes the place of 2 and 4 and goes first, and 3 follows 5.
//
// A file of processes (docs/proverif.md) has no step 1. After the first rounds of 4, scenarios with more
// copies of each process are searched briefly, unless the options give a bound, and the prover tries again
// with more effort. After the rest of 4 it tries with the file's axioms. Only the prover works on 5.
#pragma once

#include "sate/budget.hpp"
#include "sate/options.hpp"
#include "sate/protocol.hpp"
#include "sate/result.hpp"

namespace sate {

// Uses the causal encoding unless the options name a step encoding. A limit gives `inconclusive` for the
// goals that are still open. Throws InputError for an unknown goal, and InternalError if an attack does not
// replay.
Result check(const Protocol& protocol, const Options& options, Budget& budget);

// Only the search, for the goals at these positions, and with at most this effort (efforts.hpp) for each
// in each scope. A goal stays inconclusive if that is not enough, or if the budget ends first.
std::vector<GoalResult> search_for_attacks(const Protocol& protocol, const std::vector<std::size_t>& goals,
                                           const Options& options, std::uint64_t effort, Budget& budget);

}  // namespace sate
