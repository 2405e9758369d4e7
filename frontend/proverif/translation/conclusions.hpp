// The conclusion of a correspondence as a list of alternatives, each a conjunction of facts and comparisons.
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
  // That a `new` has made the first of these values, where its scope had the others.
  struct Made {
    const Assertion::BoundName* name = nullptr;
    std::vector<Tree> values;
  };

  std::vector<Formula> facts;
  std::vector<std::pair<std::size_t, std::size_t>> order;  // of facts, the earlier first
  std::vector<Formula> comparisons;
  std::vector<Made> names;
};

// An equation that defines a variable which is not among the `universal` ones is solved. Throws Obstacle for
// a conclusion that is too large.
std::vector<Conjunction> alternatives_of(const Assertion& assertion, const std::set<VariableId>& universal);

Conjunction::Made made_by(const Assertion::BoundName& name);

void collect_variables(const Tree& tree, std::set<VariableId>& variables);
void collect_variables(const Formula& formula, std::set<VariableId>& variables);
// The parts of a conjunction, or else the formula itself.
std::vector<Formula> conjuncts_of(const Formula& formula);

}  // namespace sate::proverif
