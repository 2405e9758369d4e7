// The choice among candidates is a direct encoding, with one variable for each. The literal of an equation is
// made when it is first asked for, and its clauses are written later from a list of pending equations.
#include "encodings/causal/values.hpp"

#include <algorithm>

namespace sate::causal {

int Values::choice(TermId variable) {
  if (const auto entry = first_choice_.find(variable); entry != first_choice_.end()) return entry->second;
  Clause lits;
  for (const TermId candidate : analysis_.closure.candidates.of(variable))
    choice_lits_[key_of(variable, candidate)] = lits.emplace_back(graph_.fresh());
  lits.push_back(graph_.fresh());
  graph_.at_most_one(Family::values, lits);
  choices.push_back({variable, lits[0].code});
  first_choice_[variable] = lits[0].code;
  for (const TermId candidate : analysis_.closure.candidates.of(variable))
    if (terms_.op(candidate) == Op::inv)
      graph_.add(Family::values, {~choice_of(variable, candidate), no_inverse(terms_.arg(candidate, 0))});
  if (theory_.has_sort(variable, Sort::no_inverse)) graph_.add(Family::values, {no_inverse(variable)});
  return lits[0].code;
}

// An inverse that has collapsed defines no variable: its variant does. Otherwise the variant's variable could
// be defined by way of the inverse, and an equation about the one would be proved from the same about the
// other. Sums need no clause, since their equations are checked on the values themselves.
Lit Values::no_inverse(TermId term) {
  if (!theory_.is_open(term) || analysis_.variants.is_linear(term))
    return terms_.op(term) == Op::inv ? falsity : truth;
  if (terms_.op(term) == Op::inv) return truth;
  if (const auto entry = no_inverse_.find(term); entry != no_inverse_.end()) return entry->second;
  const Lit lit = no_inverse_[term] = graph_.fresh();
  if (analysis_.variants.is_power(term)) {
    const TermId root = analysis_.variants.root(term);
    graph_.add(Family::values, {~lit, no_inverse(root), differ(equations_.same_exponents(term, root))});
  }
  if (analysis_.variants.has_candidates(term))
    for (const TermId candidate : analysis_.closure.candidates.of(term))
      graph_.add(Family::values, {~lit, ~choice_of(term, candidate),
                                  terms_.op(candidate) == Op::inv ? falsity : no_inverse(candidate)});
  return lit;
}

Lit Values::own(TermId variable) {
  if (!analysis_.approximation.may_be_own(variable)) return falsity;
  return is(variable, analysis_.closure.candidates.of(variable).size());
}

Lit Values::choice_of(TermId variable, TermId candidate) {
  choice(variable);
  const auto entry = choice_lits_.find(key_of(variable, candidate));
  return entry == choice_lits_.end() ? falsity : entry->second;
}

// Whether X = t can only hold with t itself as the chosen candidate. The equation then needs no literal of
// its own.
bool Values::is_only_choice(const Equation& equation) {
  return equation.kind == Equation::Kind::value &&
         (theory_.is_atomic_variable(equation.left) ||
          std::ranges::all_of(analysis_.closure.candidates.of(equation.left), [&](TermId candidate) {
            return candidate == equation.right || equations_.unify(candidate, equation.right) == never;
          }));
}

Lit Values::equal(EquationId equation) {
  if (equation == always || equation == never) return equation == always ? truth : falsity;
  if (const auto entry = equal_.find(equation); entry != equal_.end()) return entry->second;
  const Equation& what = equations_[equation];
  if (is_only_choice(what)) return equal_[equation] = choice_of(what.left, what.right);
  const Lit lit = equal_[equation] = graph_.fresh();
  pending_equal_.push_back(equation);
  if (const auto opposite = differ_.find(equation); opposite != differ_.end())
    graph_.add(Family::values, {~lit, ~opposite->second});
  return lit;
}

void Values::require(Family family, Lit condition, EquationId equation) {
  const std::vector<Conjunction>& cases = equations_[equation].cases;
  if (cases.size() != 1) return graph_.add(family, {~condition, equal(equation)});
  for (const EquationId part : cases[0]) require(family, condition, part);
}

void Values::define_equal(EquationId id) {
  const Equation& equation = equations_[id];
  const Lit lit = equal_.at(id);
  Clause some{~lit};
  const auto pass_on = [&](TermId variable, TermId other) {
    const TermList& candidates = analysis_.closure.candidates.of(variable);
    for (std::size_t position = 0; position < candidates.size(); ++position) {
      const Lit consequence = equal(equations_.unify(candidates[position], other));
      if (consequence != falsity) some.push_back(is(variable, position));
      graph_.add(Family::values, {~lit, ~is(variable, position), consequence});
      // The variables of variants have many candidates that may be equal, and without transitivity the solver
      // would have to try every combination of choices among those.
      if (terms_.type(variable) != type::message && theory_.is_general(variable))
        graph_.add(Family::values,
                   {~lit, ~equal(equations_.unify(variable, candidates[position])), consequence});
    }
  };
  switch (equation.kind) {
    case Equation::Kind::cases:
      for (const Conjunction& parts : equation.cases) {
        const Lit chosen = equation.cases.size() == 1 ? lit
                           : parts.size() == 1        ? equal(parts[0])
                                                      : graph_.fresh();
        some.push_back(chosen);
        if (parts.size() > 1)
          for (const EquationId part : parts) require(Family::values, chosen, part);
      }
      if (equation.cases.size() > 1) graph_.add(Family::values, some);
      break;
    case Equation::Kind::value:
      pass_on(equation.left, equation.right);
      graph_.add(Family::values, some);
      definitions.push_back({lit, equation.left, equation.right});
      break;
    case Equation::Kind::link:
      pass_on(equation.left, equation.right);
      pass_on(equation.right, equation.left);
      // Only variables that may be an atom of the intruder's can be equal without a candidate.
      if (!theory_.members(equation.left).empty() || !theory_.members(equation.right).empty())
        graph_.add(Family::values, some);
      links.push_back({lit, equation.left, equation.right});
      break;
    case Equation::Kind::linear: zero_sums.push_back({lit, equation.left, xor_zero}); break;
    case Equation::Kind::exponents: same_exponents.push_back({lit, equation.left, equation.right}); break;
    case Equation::Kind::unsolved: throw InternalError("an equation was left unsolved");
  }
}

Lit Values::differ(EquationId equation) {
  if (equation == always || equation == never) return equation == always ? falsity : truth;
  if (const auto entry = differ_.find(equation); entry != differ_.end()) return entry->second;
  const Equation& what = equations_[equation];
  if (is_only_choice(what)) return differ_[equation] = ~choice_of(what.left, what.right);
  const Lit lit = differ_[equation] = graph_.fresh();
  pending_differ_.push_back(equation);
  if (const auto opposite = equal_.find(equation); opposite != equal_.end())
    graph_.add(Family::values, {~lit, ~opposite->second});
  return lit;
}

void Values::define_differ(EquationId id) {
  const Equation& equation = equations_[id];
  const Lit lit = differ_.at(id);
  for (const Conjunction& parts : equation.cases) {
    Clause some{~lit};
    for (const EquationId part : parts) some.push_back(differ(part));
    graph_.add(Family::values, some);
  }
  if (equation.kind == Equation::Kind::link) unlinks.push_back({lit, equation.left, equation.right});
  if (equation.kind == Equation::Kind::exponents)
    other_exponents.push_back({lit, equation.left, equation.right});
  // A lemma about these two alone need not mention the exponents of the powers around them.
  if (analysis_.variants.has_power_variables() &&
      (equation.kind == Equation::Kind::link || equation.kind == Equation::Kind::linear))
    separations.push_back({lit, equation.left, equation.right});
  if (equation.kind != Equation::Kind::value && equation.kind != Equation::Kind::link) return;
  const TermList& candidates = analysis_.closure.candidates.of(equation.left);
  for (std::size_t position = 0; position < candidates.size(); ++position)
    graph_.add(Family::values, {~lit, ~is(equation.left, position),
                                differ(equations_.unify(candidates[position], equation.right))});
}

// Gives each universal variable of `pattern` the part of `term` that stands in its place. Returns false if
// one gets none. Terms that differ for all values differ for these, so the result is a necessary condition.
bool Values::instantiate(TermId pattern, TermId term, Substitution& values) const {
  if (analysis_.scenario.universal.contains(pattern)) {
    if (values.find(pattern) != no_term) return true;
    if (term == no_term || theory_.fit(term, terms_.type(pattern)) != Fit::yes) return false;
    values.bind(pattern, term);
    return true;
  }
  const std::span<const TermId> parts = terms_.args(pattern);
  const bool alike = terms_.head(pattern) == terms_.head(term) && parts.size() == terms_.args(term).size();
  for (std::size_t position = 0; position < parts.size(); ++position)
    if (!instantiate(parts[position], alike ? terms_.arg(term, position) : no_term, values)) return false;
  return true;
}

Lit Values::apart(TermId pattern, TermId term) {
  if (theory_.clash(pattern, term)) return truth;
  if (const auto entry = apart_.find(key_of(pattern, term)); entry != apart_.end()) return entry->second;
  Substitution values;
  Lit lit = truth;
  if (Substitution none; instantiate(pattern, term, values) && instantiate(term, no_term, none))
    lit = differ(equations_.unify(theory_.normal(values.apply(terms_, pattern)), term));
  if (lit != falsity) {
    const Lit necessary = std::exchange(lit, graph_.fresh());
    graph_.add(Family::values, {~lit, necessary});
    separations.push_back({lit, pattern, term});
  }
  return apart_[key_of(pattern, term)] = lit;
}

void Values::define_pending(const Budget& budget) {
  while (!pending_equal_.empty() || !pending_differ_.empty()) {
    for (const EquationId equation : std::exchange(pending_equal_, {})) {
      budget.poll();
      define_equal(equation);
    }
    for (const EquationId equation : std::exchange(pending_differ_, {})) {
      budget.poll();
      define_differ(equation);
    }
  }
}

}  // namespace sate::causal
