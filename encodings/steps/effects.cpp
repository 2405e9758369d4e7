// Effect axioms. Adding wins, so a deletion gives way to an effect of the same action that adds the fluent:
//
//   e -> f'                                         for each f that e adds
//   e -> ~f' | OR of its action's effects adding f  for each f that e deletes
#include "encodings/steps/axioms.hpp"

namespace sate::steps {

void add_effects(Builder& step, const Actions& actions) {
  step.begin(Family::effect);
  const auto& makers = step.occurrences().makers;
  for (const Literal literal : step.literals()) {
    std::vector<EffectId> certain;
    for (const EffectId maker : makers[index(literal)]) {
      if (!contains(step.operators()[maker.op].overridable, literal)) {
        certain.push_back(maker);
        continue;
      }
      std::vector<Lit> clause = actions.any_fires(effects_of(maker.op, makers[index(~literal)]));
      clause.insert(clause.end(), {~actions.fires(maker), step.next(literal)});
      step.add_clause(clause);
    }
    for (const Lit fires : actions.any_fires(certain)) step.add({~fires, step.next(literal)});
  }
}

}  // namespace sate::steps
