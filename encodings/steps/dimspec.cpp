#include "encodings/steps/dimspec.hpp"

#include "sate/lists.hpp"

namespace sate::steps {

TransitionSystem transition_system_of(const StepFormula& formula) {
  const auto variables = static_cast<int>(formula.variables.size());
  const bool selects = formula.goals.size() != 1;
  TransitionSystem system{.width = variables + (selects ? static_cast<int>(formula.goals.size()) : 0)};
  const auto renumbered = [&](Lit lit) {
    const Lit variable{static_cast<int>(variable_index(lit)) + 1 + (is_primed(lit) ? system.width : 0)};
    return lit.code > 0 ? variable : ~variable;
  };
  const auto copy = [&](const Cnf& clauses, Cnf& section, std::optional<Lit> guard) {
    for (std::size_t number = 0; number < clauses.size(); ++number) {
      std::vector<Lit> clause = mapped(clauses[number], renumbered);
      if (guard) clause.push_back(~*guard);
      section.add_clause(clause);
    }
  };
  for (const Axioms& axioms : formula.axioms) {
    Cnf& per_step = axioms.scope == Scope::state ? system.universal : system.transition;
    copy(axioms.clauses, axioms.scope == Scope::initial ? system.initial : per_step, std::nullopt);
  }
  std::vector<Lit> selectors;
  for (const GoalClauses& goal : formula.goals) {
    selectors.push_back({variables + static_cast<int>(selectors.size()) + 1});
    copy(goal.clauses, system.goal, selects ? std::optional(selectors.back()) : std::nullopt);
  }
  if (selects) system.goal.add_clause(selectors);
  return system;
}

}  // namespace sate::steps
