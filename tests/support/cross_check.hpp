// Checks one model with the causal formula, the backward search and the reference search, and if asked with
// the engine's variants and a step encoding, and reports where the answers differ. The prover is off, so that
// the search answers every goal; proof_check.hpp tests the prover.
#pragma once

#include "tests/support/trial.hpp"

namespace sate {

struct CrossCheckEffort {
  std::size_t reference_steps = 10'000;
  // How many variants of the causal engine are run, from one that the model picks. With any, a step encoding
  // is run too, if no rule has more than `rule_variables`.
  std::size_t variants = 0;
  std::size_t rule_variables = 4;
};

struct CrossCheck {
  std::optional<Result> causal;  // unless it failed or hit a limit
  bool reference_finished = false;
  std::size_t reference_attacks = 0;
  double reference_seconds = 0;
  std::size_t backward_questions = 0;  // about goals and transitions
  std::size_t backward_answers = 0;
  bool compared_with_steps = false;
};

CrossCheck cross_check(Protocol protocol, const Options& options, const CrossCheckEffort& effort,
                       Trial& trial);

}  // namespace sate
