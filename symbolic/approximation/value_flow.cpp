// A match is reduced by the same unification as in the search. Only the cases that may hold are followed,
// down to the equations between a variable and a term.
#include "symbolic/approximation/value_flow.hpp"

#include <algorithm>

namespace sate::symbolic {

void ValueFlow::make_wild(TermId pattern) {
  for_each_subterm(terms_, pattern, [&](TermId part) {
    if (ValueSource* source = state_.source_of(part)) state_.set(source->is_wild);
  });
}

void ValueFlow::supply(TermId pattern) {
  if (!state_.has_hole(pattern) || !possibility_.may_synthesise(pattern)) return;
  const Op op = terms_.op(pattern);
  if (op == Op::variable) return state_.set(state_.source_of(pattern)->is_supplied);
  if (op == Op::xor_) return supply_sum(pattern);
  if (op == Op::exp) return supply_power(pattern);
  if (op == Op::inv && (intruder_keys_ || theory_.is_open(pattern))) return make_wild(pattern);
  if (theory_.is_composable(pattern) && possibility_.may_synthesise_all(terms_.args(pattern)))
    for (const TermId part : terms_.args(pattern)) supply(part);
  if (op != Op::pair)
    for (const TermId analysed : state_.analysed_with(op)) match(pattern, analysed);
}

// A hole among the factors is the other factors plus something that he can synthesise.
void ValueFlow::supply_sum(TermId pattern) {
  for (const TermId factor : terms_.args(pattern)) {
    if (ValueSource* source = state_.source_of(factor))
      state_.add(source->flow, theory_.sum(TermList{pattern, factor, source->mask}));
    else
      make_wild(factor);
  }
}

// Each exponent is one that he applies, or any exponent of an analysed power that he starts from.
void ValueFlow::supply_power(TermId pattern) {
  const Power wanted = theory_.power(pattern);
  supply(wanted.base);
  for (const TermId exponent : wanted.exponents) supply(exponent);
  for (const TermId analysed : state_.analysed_with(Op::exp)) {
    const Power offered = theory_.power(analysed);
    if (theory_.is_open(wanted.base) || theory_.is_open(offered.base)) {
      make_wild(pattern);
      continue;
    }
    match(wanted.base, offered.base);
    for (const TermId exponent : wanted.exponents)
      for (const TermId other : offered.exponents) match(exponent, other);
  }
}

void ValueFlow::match(TermId pattern, TermId term) {
  if (state_.has_hole(pattern)) follow(state_.equations.unify(pattern, term));
}

void ValueFlow::follow(EquationId id) {
  if (!possibility_.may_hold(id) || !followed_.insert(id).second) return;
  const auto& [kind, left, right, cases] = state_.equations[id];
  switch (kind) {
    case Equation::Kind::cases:
      for (const Conjunction& parts : cases)
        if (possibility_.may_all_hold(parts))
          for (const EquationId part : parts) follow(part);
      break;
    case Equation::Kind::value: return assign(left, right);
    case Equation::Kind::link:
      return state_.source_of(right) != nullptr ? assign(right, left) : assign(left, right);
    case Equation::Kind::linear: return follow_linear(left);
    case Equation::Kind::overlap: follow_overlap(left, right); return follow_overlap(right, left);
    case Equation::Kind::exponents:
    case Equation::Kind::unsolved: make_wild(left); return make_wild(right);
  }
}

// The sum is solved for a hole, or else for its only variable.
void ValueFlow::follow_linear(TermId sum) {
  const TermList unknowns = state_.variants.unknowns_in(sum);
  const auto hole = std::ranges::find_if(unknowns, [&](TermId unknown) { return state_.has_hole(unknown); });
  if (hole == unknowns.end() && unknowns.size() != 1) return make_wild(sum);
  const TermId solved = hole == unknowns.end() ? unknowns[0] : *hole;
  assign(solved, theory_.sum(TermList{sum, solved}));
}

// Where two lists overlap, a part of the one is some stretch of the other.
void ValueFlow::follow_overlap(TermId pattern, TermId list) {
  for (const TermId part : theory_.spine(pattern)) {
    if (ValueSource* source = state_.source_of(part); source != nullptr && !state_.has_hole(list))
      state_.add(source->within, list);
    else
      make_wild(part);
  }
}

// A hole takes the value. A variable of an earlier event has its value already, so it is the holes in `value`
// that are matched with what that may be.
void ValueFlow::assign(TermId variable, TermId value) {
  if (ValueSource* source = state_.source_of(variable)) {
    state_.add(source->flow, value);
    return make_wild(value);
  }
  if (!state_.has_hole(value)) return;
  for (const Binding& binding : *state_.bindings_of(variable)) {
    const ValueSource& source = *binding[0];
    if (source.allows_anything()) make_wild(value);
    if (source.is_supplied) supply(value);
    for (const TermId held : TermList(source.flow)) match(value, held);
  }
}

}  // namespace sate::symbolic
