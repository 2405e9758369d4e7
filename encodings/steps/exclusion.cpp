// Exclusion axioms of the linear encoding (AVISS D3.3, 6.2): one action per step, or none.
//
//   ~(a & b)   for all actions a < b
//
// The paper's form is pairwise; the default says the same in linear size.
#include "encodings/steps/axioms.hpp"

namespace sate::steps {

void add_exclusion(Builder& step, const Actions& actions, bool pairwise) {
  step.begin(Family::exclusion);
  add_at_most_one(step, actions.representation().alternatives(), pairwise);
}

}  // namespace sate::steps
