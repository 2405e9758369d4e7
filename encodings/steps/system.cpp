// A transition system already has the shape of a step; only its variables are renumbered.
#include "encodings/steps/encode.hpp"
#include "sate/hash.hpp"
#include "sate/lists.hpp"

namespace sate::steps {

StepFormula encode(const TransitionSystem& system, const Budget& budget) {
  budget.enter("encoding");
  StepFormula formula{.can_idle = false};
  IdMap<int, Lit> known;
  const auto renumbered = [&](Lit lit) {
    const bool next = variable_of(lit) > system.width;
    const int original = variable_of(lit) - (next ? system.width : 0);
    const auto [entry, added] = known.try_emplace(original, literal_of_variable(known.size()));
    if (added)
      formula.variables.push_back(
          {.meaning = Meaning::state_variable, .id = static_cast<std::uint32_t>(original)});
    const Lit variable = next ? primed(entry->second) : entry->second;
    return lit.code > 0 ? variable : ~variable;
  };
  const auto copy = [&](const Cnf& given) {
    Cnf clauses;
    for (std::size_t number = 0; number < given.size(); ++number) {
      budget.poll();
      clauses.add_clause(mapped(given[number], renumbered));
    }
    return clauses;
  };
  formula.axioms.push_back({Family::initial, Scope::initial, copy(system.initial)});
  formula.axioms.push_back({Family::universal, Scope::state, copy(system.universal)});
  formula.axioms.push_back({Family::transition, Scope::transition, copy(system.transition)});
  formula.goals.push_back({copy(system.goal)});
  // A shortest run visits no state twice.
  constexpr std::size_t countable = 20;
  if (known.size() < countable) formula.complete = (1U << known.size()) - 1;
  return formula;
}

}  // namespace sate::steps
