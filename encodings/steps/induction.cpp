#include "encodings/steps/induction.hpp"

#include "encodings/steps/axioms.hpp"

namespace sate::steps {
namespace {

// Pairs that never hold together; an impossible literal is paired with itself.
std::vector<std::pair<Lit, Lit>> excluded_pairs(const planning::ReducedTask& reduced, const Builder& step) {
  std::vector<std::pair<Lit, Lit>> pairs;
  for (std::size_t number = 0; number < reduced.possible.size(); ++number)
    if (const Lit lit = step.now(planning::literal_at(number)); !reduced.possible[number])
      pairs.emplace_back(lit, lit);
  planning::Invariants invariants = reduced.invariants;
  for (const planning::Literals& clique : invariants.cover({}, ~std::size_t{0}, step.budget()))
    for (std::size_t one = 0; one < clique.size(); ++one)
      for (std::size_t other = 0; other < one; ++other)
        pairs.emplace_back(step.now(clique[other]), step.now(clique[one]));
  return pairs;
}

// The step's literals already number two states apart. The initial state is the second, so that
// one clause says ~I' for both of the first two cases.
Cnf three_cases(const StepFormula& formula, const std::vector<std::pair<Lit, Lit>>& excluded) {
  int variables = 2 * static_cast<int>(formula.variables.size());
  const Lit starts{++variables};
  const Lit steps{++variables};
  const Lit ends{++variables};
  Cnf cnf;
  cnf.add({starts, steps, ends});
  cnf.add({~starts, ~ends});
  const auto copy = [&](const Cnf& clauses, std::optional<Lit> guard, bool second_state) {
    for (std::size_t number = 0; number < clauses.size(); ++number) {
      std::vector<Lit> clause;
      if (guard) clause.push_back(~*guard);
      for (const Lit lit : clauses[number]) clause.push_back(second_state ? primed(lit) : lit);
      cnf.add_clause(clause);
    }
  };
  for (const Axioms& axioms : formula.axioms) {
    if (axioms.scope == Scope::initial) copy(axioms.clauses, starts, true);
    if (axioms.scope == Scope::transition) copy(axioms.clauses, steps, false);
    if (axioms.scope == Scope::state)
      for (const bool second_state : {false, true}) copy(axioms.clauses, std::nullopt, second_state);
  }
  copy(formula.goals.front().clauses, ends, false);
  std::vector<Lit> violated{ends};
  for (const auto& [one, other] : excluded) {
    const std::array claim{starts, ~one, ~other};
    cnf.add_clause(std::span(claim).first(one == other ? 2 : 3));
    const Lit both = violated.emplace_back(Lit{++variables});
    cnf.add({~both, primed(one)});
    if (other != one) cnf.add({~both, primed(other)});
  }
  cnf.add_clause(violated);
  return cnf;
}

}  // namespace

std::optional<Cnf> induction_formula(const Task& task, const Condition& goal, const Options& options,
                                     const Budget& budget) {
  const planning::ReducedTask reduced = planning::reduce(task, options, budget);
  if (reduced.may_hold(goal)) return std::nullopt;

  Options nothing;
  nothing.reductions_off.set();
  const planning::ReducedTask whole = planning::reduce(task, nothing, budget);
  const planning::Occurrences occurrences(whole.operators, task.fluent_count);
  Builder step(whole, occurrences,
               {std::vector(whole.possible.size(), 0U), std::vector(whole.operators.size(), 0U)}, budget);
  add_initial_state(step);
  const Actions actions(step, regular_representation(step));
  add_effects(step, actions);
  add_preconditions(step, actions);
  add_explanatory_frame(step, actions);
  add_exclusion(step, actions, false);
  add_invariants(step, planning::mutex_groups_of(whole));
  add_goal(step, goal);

  const std::vector<std::pair<Lit, Lit>> excluded = excluded_pairs(reduced, step);
  return three_cases(std::move(step).finish(), excluded);
}

}  // namespace sate::steps
