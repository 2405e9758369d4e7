// The DIMACS text of a formula.
#pragma once

#include <iosfwd>

#include "sate/cnf.hpp"

namespace sate {

// The header and the clauses, with one unit clause for each of `units`.
void write_dimacs(std::ostream& out, const Cnf& cnf, std::span<const Lit> units = {});

}  // namespace sate
