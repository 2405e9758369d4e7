// A check in which the search and the prover are each put to the test, and neither covers for the other.
#pragma once

#include "engine/causal/check.hpp"
#include "engine/prover/prover.hpp"
#include "tests/support/catch.hpp"

namespace sate::testing {

// The answer of the bounded search alone. The prover must prove none of the goals that it breaks.
inline Result searched(const Protocol& protocol, Options options) {
  Budget budget;
  options.turn_off(Reduction::prover);
  Result result = check(protocol, options, budget);
  for (const GoalResult& goal : result.goals) {
    if (goal.verdict != Verdict::attack) continue;
    INFO("the prover on the broken goal " << goal.name);
    const std::size_t number = position_of(mapped(protocol.goals, &Goal::name), goal.name);
    CHECK(prove(protocol, {number}, options, default_proof_effort, budget).at(0).outcome !=
          ProofAttempt::Outcome::proved);
  }
  return result;
}

}  // namespace sate::testing
