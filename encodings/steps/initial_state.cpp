// The initial state, with the closed world:
//
//   f    for each initial fluent
//   ~f   for each other
#include "encodings/steps/axioms.hpp"

namespace sate::steps {

void add_initial_state(Builder& step) {
  step.begin(Family::initial, Scope::initial);
  for (const Literal literal : step.reduced().initial) step.add({step.now(literal)});
}

}  // namespace sate::steps
