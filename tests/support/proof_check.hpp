// Looks for false proofs. The prover is asked about every goal of a model, broken or not, and the bounded
// search then attacks the proved ones: in the model's own scenario, and in two with more sessions and loop
// turns.
#pragma once

#include "tests/support/trial.hpp"

namespace sate {

// Returns how many goals were proved. An attack on one of them is reported as a fault.
std::size_t check_proofs(const Protocol& protocol, Options options, Trial& trial);

}  // namespace sate
