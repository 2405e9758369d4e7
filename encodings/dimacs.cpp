#include "encodings/dimacs.hpp"

#include <algorithm>
#include <ostream>
#include <string>

namespace sate {
namespace {

void write_section(std::ostream& out, char letter, int variables, const Cnf& cnf,
                   std::span<const Lit> units = {}) {
  out << letter << " cnf " << variables << ' ' << cnf.size() + units.size() << '\n';
  std::string line;
  for (std::size_t clause = 0; clause < cnf.size() && out; ++clause) {
    line.clear();
    for (const Lit lit : cnf[clause]) line.append(std::to_string(lit.code)).push_back(' ');
    out << line.append("0\n");
  }
  for (const Lit unit : units) out << unit.code << " 0\n";
}

}  // namespace

void write_dimacs(std::ostream& out, const Cnf& cnf, std::span<const Lit> units) {
  int variables = cnf.variables();
  for (const Lit unit : units) variables = std::max(variables, variable_of(unit));
  write_section(out, 'p', variables, cnf, units);
}

void write_dimspec(std::ostream& out, const TransitionSystem& system) {
  write_section(out, 'i', system.width, system.initial);
  write_section(out, 'u', system.width, system.universal);
  write_section(out, 'g', system.width, system.goal);
  write_section(out, 't', 2 * system.width, system.transition);
}

}  // namespace sate
