// Whether the hypotheses of a query's clause already contain a justification, for all values of its
// variables. Events are compared as terms, since terms that are the same stand for the same value.
#pragma once

#include "engine/prover/translation.hpp"

namespace sate::prover {

// `clause` is the query's own or one of its resolvents.
bool is_justified(const Query& query, const HornClause& clause, Signature& signature);

}  // namespace sate::prover
