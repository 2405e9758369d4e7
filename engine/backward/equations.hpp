// The rules for equations: unification modulo inv(inv(k)) = k, xor, the commuting of exponents and of
// arguments, and the associativity of untyped pairs (Baader and Snyder, "Unification theory", 2001). An
// equation with several unifiers stays as a flaw, so the search chooses among them only when nothing easier
// is left.
#pragma once

#include "engine/backward/lists.hpp"

namespace sate::backward {

Status examine(PartialRun& run, const Equality& flaw, Repairs& repairs);
Status examine(PartialRun& run, const Membership& flaw, Repairs& repairs);

}  // namespace sate::backward
