// The clauses that are the same for every protocol: the Dolev-Yao intruder, and the relations of the
// ClauseSymbols.
#pragma once

#include "engine/prover/saturation.hpp"

namespace sate::prover {

// Adds them to the fixed rules, with a clause for each of the public terms.
void add_intruder(Rules& rules, ClauseTerms& store, bool makes_keys);

}  // namespace sate::prover
