// Unification modulo the prelude's equations, as rules that take one equation of a system apart (Martelli
// and Montanari). Untyped pairs are words, which Levi's lemma splits.
//
// It is exact, and so never relaxes a system, except where
//   - a variable or a bag must contain itself, in a place from which it might cancel;
//   - a sum has a factor that may itself be a sum, and cannot be solved for a variable;
//   - the base of a power is a sum or an inverse that may be a power, and cannot be solved for a variable;
//   - a bag occurs twice in an equation between powers;
//   - a word equation repeats a variable and needs more than a few splits.
#pragma once

#include "tests/support/reference/system.hpp"

namespace sate::reference {

// Adds the cases of the system's last equation.
void unify_last(Language& language, System system, Cases& cases);

}  // namespace sate::reference
