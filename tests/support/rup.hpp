// A small checker for DRAT proofs whose lemmas all follow by reverse unit propagation, as CaDiCaL's do.
#pragma once

#include <string_view>

#include "sate/cnf.hpp"

namespace sate::testing {

// Skips comments and the header.
Cnf clauses_in(std::string_view dimacs);

// Whether each lemma up to the empty clause leads to a conflict when it is assumed false. Deletions are
// ignored, which is sound for such lemmas.
bool proof_refutes(std::string_view dimacs, std::string_view drat);

}  // namespace sate::testing
