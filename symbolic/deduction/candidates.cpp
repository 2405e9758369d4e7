// Whoever depends on the candidates of a variable subscribes to them, and hears of each exactly once. So no
// pair of a candidate and an equation is looked at twice, as in semi-naive evaluation.
#include "symbolic/deduction/candidates.hpp"

namespace sate::symbolic {

void Candidates::demand(EquationId equation) {
  is_demanded_.resize(equations.size());
  if (equation == always || equation == never || is_demanded_[equation]) return;
  is_demanded_[equation] = true;
  tasks.push_back({ClosureTask::Kind::demand, equation});
}

void Candidates::follow(const Equation& demanded) {
  for (const Conjunction& parts : demanded.cases)
    for (const EquationId part : parts) demand(part);
  if (demanded.kind == Equation::Kind::value) {
    add(demanded.left, demanded.right);
    // An atomic variable has only constants as candidates, and no two of those are equal.
    if (theory.is_general(demanded.left)) pass_on(demanded.left, demanded.right);
  }
  if (demanded.kind == Equation::Kind::link) {
    pass_on(demanded.left, demanded.right);
    pass_on(demanded.right, demanded.left);
  }
  if (demanded.kind == Equation::Kind::linear)
    for (const auto [variable, value] : variants.definitions_in(demanded.left)) add(variable, value);
}

// The variable may equal `other`, so each of its candidates may. If X = h(Y) is demanded and X has the
// candidate h(a), then h(Y) = h(a) is demanded, which makes a a candidate of Y.
void Candidates::pass_on(TermId variable, TermId other) {
  subscribe(variable, [this, other](TermId candidate) { demand(other, candidate); });
}

void Candidates::add(TermId variable, TermId candidate) {
  if (!is_candidate_.insert(key_of(variable, candidate)).second) return;
  entries_[variable].candidates.push_back(candidate);
  add_task(ClosureTask::Kind::announce, variable);
}

void Candidates::subscribe(TermId variable, Listener listener) {
  Entry& entry = entries_[variable];
  for (std::size_t position = 0; position < entry.announced; ++position) listener(entry.candidates[position]);
  entry.listeners.push_back(std::move(listener));
}

// No listener subscribes to the variable that it hears of, so the list stands still during the loop.
void Candidates::announce(TermId variable) {
  Entry& entry = entries_[variable];
  const TermId candidate = entry.candidates[entry.announced++];
  for (const Listener& listener : entry.listeners) listener(candidate);
}

}  // namespace sate::symbolic
