// The intruder's rules for powers. He can only raise what he has to exponents that he knows, and several such
// steps in a row are one step with more exponents. So he gets a power from its root or from an obtained power
// with that root, and he gets a root out of an obtained power, each in one step:
//
//   known(t)            if known(root t), and he can raise root t to t
//   known(t)            if obtained(u), root u = root t, and he can raise u to t
//   obtained(root u)    if obtained(u), and he can raise u to root u
//
// Whether he can raise one term to another depends on the counts of their exponents (exponents.hpp).
#include <algorithm>

#include "symbolic/deduction/closure.hpp"

namespace sate::symbolic {
namespace {

constexpr auto powers = static_cast<std::size_t>(Op::exp);

}  // namespace

// Where he makes key pairs, he can take it off again.
TermId Closure::own_exponent() {
  return terms_.constant("Z#0", intruder_keys_ ? type::public_key : type::text, Origin::intruder);
}

// Any two exponents may be equal or opposite, and he may apply any that he knows.
void Closure::add_exponent(TermId exponent) {
  const TermId opposite = theory_.inverse(exponent);
  if (contains(exponents, exponent) || contains(exponents, opposite)) return;
  for (const TermId other : exponents) {
    demand(equations_.between_exponents(exponent, other));
    demand(equations_.between_exponents(opposite, other));
  }
  exponents.push_back(exponent);
  if (is_passive()) return;
  need(exponent);
  if (theory_.powers_cancel || terms_.op(exponent) == Op::inv) need(opposite);
}

void Closure::find_ways_to_power(TermId term) {
  const TermId root = variants_.root(term);
  add_way_to_know(term, by_raising(root, term, {.known = {root}}));
  needed_[powers].push_back(term);
  for (const TermId obtained : obtained_[powers]) raise_to(term, obtained);
}

void Closure::analyse_power(TermId term) {
  const TermId root = variants_.root(term);
  if (theory_.powers_cancel || theory_.is_open(term))
    add_way_to_obtain(root, by_raising(term, root, {.obtained = term}));
  obtained_[powers].push_back(term);
  for (const TermId needed : needed_[powers]) raise_to(needed, term);
}

void Closure::raise_to(TermId needed, TermId obtained) {
  const EquationId same_root = equations_.between(variants_.root(needed), variants_.root(obtained));
  if (same_root != never)
    add_way_to_know(needed, by_raising(obtained, needed, {.equation = same_root, .obtained = obtained}));
}

// Adds the step to `way`, and with it the exponents that he must know whatever the values are: those of the
// quotient that neither another written exponent nor the hidden ones of a power variable can make up for.
DerivationRule Closure::by_raising(TermId from, TermId to, DerivationRule way) {
  const TermId from_variable = variants_.power_variable_of(from);
  const TermId to_variable = variants_.power_variable_of(to);
  const TermList quotient = theory_.quotient(to, from);
  bool is_settled = from_variable == to_variable;
  for (const TermId exponent : quotient) {
    // Where nothing cancels, a power variable has no negative count of the scenario's exponents.
    const TermId could_supply = terms_.op(exponent) == Op::inv ? to_variable : from_variable;
    const bool may_be_hidden =
        from_variable != to_variable && (theory_.powers_cancel || could_supply != no_term);
    const auto cancels = [&](TermId other) {
      return equations_.between_exponents(exponent, theory_.inverse(other)) != never;
    };
    if (may_be_hidden || std::ranges::any_of(quotient, cancels))
      is_settled = false;
    else
      add_once(way.known, exponent);
  }
  if (!is_settled) way.raise = {from, to};
  return way;
}

}  // namespace sate::symbolic
