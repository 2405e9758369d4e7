// Tests a Justification on the ground facts of a state.
#pragma once

#include <span>

#include "sate/budget.hpp"
#include "sate/protocol.hpp"
#include "sate/replay/protocol/algebra.hpp"

namespace sate {

// Whether some values for the variables that `values` leaves open make it hold. The facts are in the order in
// which they were added.
bool is_justified(Algebra& algebra, const Justification& justification, const Substitution& values,
                  std::span<const TermId> facts, const Budget& budget);

}  // namespace sate
