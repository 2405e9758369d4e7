// Two-literal invariants, in every state. They follow from the other axioms, but only after search.
//
//   at most one of the literals   for each clique of literals that exclude each other
#include "encodings/steps/axioms.hpp"

namespace sate::steps {

void add_invariants(Builder& step, const std::vector<planning::Literals>& cliques) {
  step.begin(Family::invariant, Scope::state);
  for (const planning::Literals& clique : cliques) {
    std::vector<Lit> lits;
    for (const Literal literal : clique)
      if (step.now(literal) != ~always) lits.push_back(step.now(literal));
    add_at_most_one(step, lits, false);
  }
}

}  // namespace sate::steps
