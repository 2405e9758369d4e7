// A check in which the search and the prover are each put to the test, and neither covers for the other.
#pragma once

#include "engine/portfolio/check.hpp"
#include "engine/portfolio/efforts.hpp"
#include "engine/prover/prover.hpp"
#include "host/system.hpp"
#include "tests/support/catch.hpp"

namespace sate::testing {

// The answer of the bounded search alone, and by default of the formula alone. The backward search must then
// change no verdict, and the prover must prove none of the goals that are broken.
inline Result searched(const Protocol& protocol, Options options) {
  Budget budget(system_host);
  options.turn_off(Reduction::prover);
  Options alone = options;
  if (alone.encoding == Encoding::automatic) alone.encoding = Encoding::causal;
  Result result = check(protocol, alone, budget);
  if (alone.encoding != options.encoding && options.solver_command.empty()) {
    INFO("with the backward search");
    CHECK(mapped(check(protocol, options, budget).goals, &GoalResult::verdict) ==
          mapped(result.goals, &GoalResult::verdict));
  }
  for (const GoalResult& goal : result.goals) {
    if (goal.verdict != Verdict::attack) continue;
    INFO("the prover on the broken goal " << goal.name);
    const std::size_t number = position_of(mapped(protocol.goals, &Goal::name), goal.name);
    CHECK(prove(protocol, {number}, options, efforts::proof, budget).at(0).outcome !=
          ProofAttempt::Outcome::proved);
  }
  return result;
}

}  // namespace sate::testing
