// The DIMACS text of a formula, and the DIMSPEC text of a transition system.
#pragma once

#include <iosfwd>

#include "sate/cnf.hpp"
#include "sate/transition_system.hpp"

namespace sate {

// The header and the clauses, with one unit clause for each of `units`.
void write_dimacs(std::ostream& out, const Cnf& cnf, std::span<const Lit> units = {});

void write_dimspec(std::ostream& out, const TransitionSystem& system);

}  // namespace sate
