// DIMSPEC: up to four DIMACS formulas, headed `i cnf`, `u cnf`, `g cnf` and `t cnf`, in any order.
#pragma once

#include "frontend/outline.hpp"
#include "frontend/source.hpp"
#include "sate/budget.hpp"
#include "sate/transition_system.hpp"

namespace sate {

// Throws InputError. A wrong clause count is only a warning: real files have them.
TransitionSystem read_dimspec(const Source& source, Budget& budget);

void outline_dimspec(const Source& source, Budget& budget, Outline& outline);

}  // namespace sate
