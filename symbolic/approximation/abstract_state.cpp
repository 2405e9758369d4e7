// Both questions are recursive and may lead back to themselves, so each goes through the table of
// inductive_answers.hpp.
#include "symbolic/approximation/abstract_state.hpp"

#include <algorithm>
#include <string>

namespace sate::symbolic {

// It is named after the size of the term store, which makes it differ from every other variable.
TermId AbstractState::new_variable(TermId type, bool is_sum_variable) {
  const TermId variable = terms_.variable("?" + std::to_string(terms_.size()), type);
  if (is_sum_variable) variants.add_sum_variable(variable);
  return variable;
}

TermId AbstractState::new_hole(TermId variable) {
  const TermId hole = new_variable(terms_.type(variable), variants.is_linear(variable));
  const TermId mask = has_sums_ ? new_variable(type::message, true) : no_term;
  if (has_sums_) supply(mask);
  add_source(variable, {.mask = mask});
  holes_[hole] = &sources_.back();
  return hole;
}

bool AbstractState::has_hole(TermId term) const {
  return has_variable(terms_, term, [&](TermId variable) { return holes_.contains(variable); });
}

void AbstractState::add_analysed(TermId term) {
  if (!is_analysed_.insert(term).second) return;
  has_changed = true;
  const Op op = terms_.op(term);
  analysed_.push_back(term);
  by_operator_[static_cast<std::size_t>(op)].push_back(term);
  if (op == Op::exp) add_analysed(terms_.arg(term, 0));
  if (theory_.is_transparent(term))
    for (const TermId part : terms_.args(term)) add_analysed(part);
}

// Whether, at some event that binds the variable, every source allows the value in question.
template <class Allows>
bool AbstractState::all_sources(TermId variable, Allows allows) {
  const auto agrees = [&](const ValueSource* source) { return source->is_wild || allows(*source); };
  const auto all_agree = [&](const Binding& binding) { return std::ranges::all_of(binding, agrees); };
  return !bindings.contains(variable) || std::ranges::any_of(bindings.at(variable), all_agree);
}

bool AbstractState::may_hold(EquationId id) {
  if (id == always || id == never) return id == always;
  return answers.answer(key_of(1, id), [&] { return decide(equations[id]); });
}

bool AbstractState::may_all_hold(const Conjunction& parts) {
  return std::ranges::all_of(parts, [&](EquationId part) { return may_hold(part); });
}

bool AbstractState::may_take(TermId variable, TermId value) {
  return all_sources(variable, [&](const ValueSource& source) {
    return (source.is_supplied && may_synthesise(value)) ||
           std::ranges::any_of(source.flow, [&](TermId held) { return may_equal(held, value); });
  });
}

bool AbstractState::decide(const Equation& equation) {
  switch (equation.kind) {
    case Equation::Kind::cases:
      return std::ranges::any_of(equation.cases,
                                 [&](const Conjunction& parts) { return may_all_hold(parts); });
    case Equation::Kind::value: return may_take(equation.left, equation.right);
    case Equation::Kind::link:
      return may_take(equation.left, equation.right) && may_take(equation.right, equation.left);
    case Equation::Kind::exponents:
    case Equation::Kind::unsolved: return true;
    case Equation::Kind::linear: break;
  }
  // The sum is solved for its last variable. Each variable that is replaced by its values makes the sum
  // longer, so long ones are simply allowed.
  constexpr std::size_t longest = 6;
  const TermList unknowns = variants.unknowns_in(equation.left);
  if (unknowns.empty() || theory_.factors(equation.left).size() > longest) return true;
  return may_take(unknowns.back(), theory_.sum(TermList{equation.left, unknowns.back()}));
}

bool AbstractState::may_synthesise(TermId term) {
  if (terms_.op(term) == Op::constant)
    return terms_.origin(term) == Origin::intruder || is_analysed_.contains(term);
  return answers.answer(key_of(no_term, term), [&] { return decide_synthesis(term); });
}

bool AbstractState::may_synthesise_all(std::span<const TermId> parts) {
  return std::ranges::all_of(parts, [&](TermId part) { return may_synthesise(part); });
}

bool AbstractState::may_compose(TermId term) {
  return terms_.is_composable(term) && may_synthesise_all(terms_.args(term));
}

bool AbstractState::decide_synthesis(TermId term) {
  const Op op = terms_.op(term);
  if (op == Op::variable)
    return all_sources(term, [&](const ValueSource& source) {
      return source.is_supplied ||
             std::ranges::any_of(source.flow, [&](TermId value) { return may_synthesise(value); });
    });
  if (op == Op::exp) return may_synthesise(terms_.arg(term, 0));
  if (op == Op::xor_) return sums.may_synthesise(term);
  if (op == Op::inv && (theory_.is_open(term) || (intruder_keys_ && !terms_.is_ground(term)))) return true;
  const auto may_be_it = [&](TermId analysed) { return may_equal(term, analysed); };
  const auto may_have_needs = [&](const TermList& needs) { return may_synthesise_all(needs); };
  if (theory_.is_transparent(term)) return may_compose(term);
  return may_compose(term) || std::ranges::any_of(theory_.constructions(term), may_have_needs) ||
         std::ranges::any_of(analysed_with(op), may_be_it);
}

}  // namespace sate::symbolic
