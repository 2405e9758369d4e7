#include "encodings/dimacs.hpp"

#include <algorithm>
#include <ostream>

namespace sate {

void write_dimacs(std::ostream& out, const Cnf& cnf, std::span<const Lit> units) {
  int variables = cnf.variables();
  for (const Lit unit : units) variables = std::max(variables, variable_of(unit));
  out << "p cnf " << variables << ' ' << cnf.size() + units.size() << '\n';
  for (std::size_t clause = 0; clause < cnf.size(); ++clause) {
    for (const Lit lit : cnf[clause]) out << lit.code << ' ';
    out << "0\n";
  }
  for (const Lit unit : units) out << unit.code << " 0\n";
}

}  // namespace sate
