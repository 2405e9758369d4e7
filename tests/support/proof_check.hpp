// Looks for false proofs. The prover is asked about every goal of a model, broken or not, and the bounded
// search then attacks the proved ones: in the model's own scenario, and in larger ones with more sessions and
// loop turns.
//
// A larger scenario is what the reader makes of the text with a higher --sessions or --runs, since a user
// would get that one. AVISPA IF has neither option, so there it has the prover's own copies of each session.
#pragma once

#include "frontend/source.hpp"
#include "tests/support/trial.hpp"

namespace sate {

struct GoalFate {
  enum class Attack : std::uint8_t { none, in_own_scenario, only_in_larger_scenario };

  bool is_proved = false;
  Attack attack = Attack::none;
};

enum class Attacked : std::uint8_t { proved_goals, all_goals };

// One for each goal of the model, whose first line may name options. An attack on a proved goal is reported
// as a fault. Throws InputError if the reader refuses the model.
std::vector<GoalFate> check_proofs(const Source& model, Attacked attacked, Trial& trial);

}  // namespace sate
