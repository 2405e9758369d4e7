// Explanatory frame axioms (AVISS D3.3, 6.2): a change has a cause.
//
//   ~l & l' -> OR of the effects that make l   for l = f and l = ~f
#include "encodings/steps/axioms.hpp"

namespace sate::steps {

void add_explanatory_frame(Builder& step, const Actions& actions) {
  step.begin(Family::frame);
  for (const Literal literal : step.literals()) {
    std::vector<Lit> clause = actions.any_fires(step.occurrences().makers[index(literal)]);
    clause.insert(clause.begin(), {step.now(literal), ~step.next(literal)});
    step.add_clause(clause);
  }
}

}  // namespace sate::steps
