// What a guard that passes says about the sources of its holes.
//
// The intruder who delivers {N}k has either put it together, and then supplies N, or has it as an analysed
// term such as {na}k, and then na flows into N. Such a match is reduced by the same unification as in the
// formula. Only the cases that may hold are followed, down to the equations between a variable and a term.
// Whatever is harder to follow makes a hole wild.
#include <algorithm>

#include "symbolic/approximation/approximation.hpp"

namespace sate::symbolic {

void Approximation::make_wild(TermId pattern) {
  for_each_subterm(terms_, pattern, [&](TermId part) {
    if (ValueSource* source = state_.source_of(part)) set(source->is_wild);
  });
}

// The intruder delivers an instance of the pattern.
void Approximation::supply(TermId pattern) {
  if (!state_.has_hole(pattern) || !state_.may_synthesise(pattern)) return;
  const Op op = terms_.op(pattern);
  if (op == Op::variable) return set(state_.source_of(pattern)->is_supplied);
  if (op == Op::xor_) return supply_sum(pattern);
  if (op == Op::exp) {  // the base is known, and the exponent may be anything
    for (const TermId hole : variables_of(terms_, {terms_.arg(pattern, 1)}))
      if (!occurs(terms_, hole, terms_.arg(pattern, 0))) make_wild(hole);
    return supply(terms_.arg(pattern, 0));
  }
  if (op == Op::inv && (intruder_keys_ || theory_.is_open(pattern))) return make_wild(pattern);
  if (state_.may_compose(pattern))
    for (const TermId part : terms_.args(pattern)) supply(part);
  if (theory_.is_transparent(pattern)) return;
  for (const TermList& needs : theory_.constructions(pattern))
    if (state_.may_synthesise_all(needs))
      for (const TermId need : needs) supply(need);
  for (const TermId analysed : state_.analysed_with(op)) match(pattern, analysed);
}

// The intruder who delivers X + k makes X the sum of k and some known mask.
void Approximation::supply_sum(TermId pattern) {
  for (const TermId factor : terms_.args(pattern)) {
    if (ValueSource* source = state_.source_of(factor))
      state_.has_changed |= add_once(source->flow, theory_.sum(TermList{pattern, factor, source->mask}));
    else
      make_wild(factor);
  }
}

// An instance of the pattern equals an instance of the term.
void Approximation::match(TermId pattern, TermId term) {
  if (state_.has_hole(pattern)) follow(state_.equations.unify(pattern, term));
}

void Approximation::follow(EquationId id) {
  if (!state_.may_hold(id) || !followed_.insert(id).second) return;
  const auto& [kind, left, right, cases] = state_.equations[id];
  switch (kind) {
    case Equation::Kind::cases:
      for (const Conjunction& parts : cases)
        if (state_.may_all_hold(parts))
          for (const EquationId part : parts) follow(part);
      return;
    case Equation::Kind::value: return assign(left, right);
    case Equation::Kind::link:
      return state_.source_of(right) != nullptr ? assign(right, left) : assign(left, right);
    case Equation::Kind::exponents:
    case Equation::Kind::unsolved: make_wild(left); return make_wild(right);
    case Equation::Kind::linear: break;
  }
  // The sum is solved for a hole, or else for its only variable.
  const TermList unknowns = state_.variants.unknowns_in(left);
  const auto hole = std::ranges::find_if(unknowns, [&](TermId unknown) { return state_.has_hole(unknown); });
  if (hole == unknowns.end() && unknowns.size() != 1) return make_wild(left);
  const TermId solved = hole == unknowns.end() ? unknowns[0] : *hole;
  assign(solved, theory_.sum(TermList{left, solved}));
}

// A hole takes the value. A variable of an earlier event has its value already, so it is the holes in `value`
// that are matched with what that may be.
void Approximation::assign(TermId variable, TermId value) {
  if (ValueSource* source = state_.source_of(variable)) {
    state_.has_changed |= add_once(source->flow, value);
    return make_wild(value);
  }
  if (!state_.has_hole(value)) return;
  for (const Binding& binding : state_.bindings.at(variable)) {
    const ValueSource& source = *binding[0];
    if (source.is_wild) make_wild(value);
    if (source.is_supplied) supply(value);
    for (const TermId held : TermList(source.flow)) match(value, held);
  }
}

}  // namespace sate::symbolic
