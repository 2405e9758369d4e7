// Solving equations between messages under the prelude's equations and the variables' types. The replay
// needs it for negative guards, whose free variables stand for every value.
//
// Solutions can be missed only where one free variable must overlap another in an untyped pair, or where
// a free variable occurs twice and a sum or a power with it must collapse inside another.
#pragma once

#include <functional>
#include <vector>

#include "sate/budget.hpp"
#include "sate/protocol.hpp"
#include "sate/replay/protocol/algebra.hpp"

namespace sate {

// Offers solutions to `accept` until it returns true, and says whether it did.
bool find_unifier(Algebra& algebra, const std::vector<Comparison>& equations, const Budget& budget,
                  const std::function<bool(const Substitution&)>& accept);

bool unifiable(Algebra& algebra, TermId left, TermId right, const Budget& budget);

}  // namespace sate
