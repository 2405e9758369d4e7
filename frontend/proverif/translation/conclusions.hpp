// The conclusion of a correspondence as a list of alternatives, each a conjunction of events and comparisons.
//
//   e(x) ==> (f(x, y) ==> g(y)) && y = h(x) || x = a
//
// has two: f(x, h(x)) and g(h(x)), of which g comes first; and x = a.
#pragma once

#include <set>
#include <vector>

#include "frontend/proverif/program.hpp"

namespace sate::proverif {

struct Conjunction {
  std::vector<Formula> events;
  std::vector<std::pair<std::size_t, std::size_t>> order;  // of events, the earlier first
  std::vector<Formula> comparisons;
};

// An equation that defines a variable which is not among the `universal` ones is solved. Throws Obstacle for
// a conclusion that a query of the model cannot have.
std::vector<Conjunction> alternatives_of(const Formula& conclusion, const std::set<VariableId>& universal);

void collect_variables(const Tree& tree, std::set<VariableId>& variables);
void collect_variables(const Formula& formula, std::set<VariableId>& variables);
// The parts of a conjunction, or else the formula itself.
std::vector<Formula> conjuncts_of(const Formula& formula);

}  // namespace sate::proverif
