// Both questions are recursive and may lead back to themselves, so each goes through the table of
// inductive_answers.hpp.
#include "symbolic/approximation/possibility.hpp"

#include <algorithm>

namespace sate::symbolic {

// Whether, at some event that binds the variable, every source allows the value in question.
template <class Allows>
bool Possibility::all_sources(TermId variable, Allows allows) {
  const std::vector<Binding>* bindings = state_.bindings_of(variable);
  if (bindings == nullptr) return true;
  const auto agrees = [&](const ValueSource* source) { return source->allows_anything() || allows(*source); };
  return std::ranges::any_of(*bindings,
                             [&](const Binding& binding) { return std::ranges::all_of(binding, agrees); });
}

bool Possibility::may_hold(EquationId id) {
  if (id == always || id == never) return id == always;
  return answers.answer(key_of(1, id), [&] { return decide(state_.equations[id]); });
}

bool Possibility::may_all_hold(const Conjunction& parts) {
  return std::ranges::all_of(parts, [&](EquationId part) { return may_hold(part); });
}

bool Possibility::may_equal_any(TermId term, const TermList& others) {
  return std::ranges::any_of(others, [&](TermId other) { return may_equal(term, other); });
}

bool Possibility::may_take(TermId variable, TermId value) {
  return all_sources(variable, [&](const ValueSource& source) {
    return (source.is_supplied && may_synthesise(value)) ||
           std::ranges::any_of(source.flow, [&](TermId held) { return may_equal(held, value); });
  });
}

bool Possibility::decide(const Equation& equation) {
  switch (equation.kind) {
    case Equation::Kind::cases:
    case Equation::Kind::overlap:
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
  const TermList unknowns = state_.variants.unknowns_in(equation.left);
  if (unknowns.empty() || theory_.factors(equation.left).size() > longest) return true;
  return may_take(unknowns.back(), theory_.sum(TermList{equation.left, unknowns.back()}));
}

bool Possibility::may_synthesise(TermId term) {
  if (terms_.op(term) == Op::constant)
    return terms_.origin(term) == Origin::intruder || state_.is_analysed(term);
  return answers.answer(key_of(no_term, term), [&] { return decide_synthesis(term); });
}

bool Possibility::may_synthesise_all(std::span<const TermId> parts) {
  return std::ranges::all_of(parts, [&](TermId part) { return may_synthesise(part); });
}

bool Possibility::decide_synthesis(TermId term) {
  const Op op = terms_.op(term);
  if (op == Op::variable)
    return all_sources(term, [&](const ValueSource& source) {
      return source.is_supplied ||
             std::ranges::any_of(source.flow, [&](TermId value) { return may_synthesise(value); });
    });
  if (op == Op::exp) return may_synthesise_power(term);
  if (op == Op::xor_) return sums.may_synthesise(term);
  if (op == Op::inv && (theory_.is_open(term) || (intruder_keys_ && !terms_.is_ground(term)))) return true;
  if (theory_.is_composable(term) && may_synthesise_all(terms_.args(term))) return true;
  return op != Op::pair && may_equal_any(term, state_.analysed_with(op));
}

// He raises the base, or else an analysed power that has all the exponents which he lacks and none too many.
// Nothing cancels where the approximation is used, so he cannot take an exponent off.
bool Possibility::may_synthesise_power(TermId term) {
  const Power wanted = theory_.power(term);
  TermList lacking = wanted.exponents;
  std::erase_if(lacking, [&](TermId exponent) { return may_synthesise(exponent); });
  if (lacking.empty() && may_synthesise(wanted.base)) return true;
  for (const TermId analysed : state_.analysed_with(Op::exp)) {
    const Power offered = theory_.power(analysed);
    if (theory_.is_open(offered.base)) return true;
    if (!may_be_among(lacking, offered.exponents)) continue;
    if (theory_.is_open(wanted.base)) return true;
    if (may_equal(wanted.base, offered.base) && may_be_among(offered.exponents, wanted.exponents))
      return true;
  }
  return false;
}

bool Possibility::may_be_among(const TermList& exponents, const TermList& others) {
  return exponents.size() <= others.size() &&
         std::ranges::all_of(exponents, [&](TermId exponent) { return may_equal_any(exponent, others); });
}

}  // namespace sate::symbolic
