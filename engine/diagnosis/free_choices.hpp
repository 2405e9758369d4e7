// Warns of a reception that does not determine what the agent receives.
#pragma once

#include "sate/protocol.hpp"
#include "symbolic/unification/theory.hpp"

namespace sate::causal {

// A received xor(X',Y') holds for any X with a Y to suit, so the agent gets a value that nobody has sent.
std::vector<Diagnostic> free_choices(const Protocol& protocol, const symbolic::Theory& theory);

}  // namespace sate::causal
