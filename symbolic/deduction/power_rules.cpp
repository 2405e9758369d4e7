// Each needed power is compared with each analysed one, by whichever of the two comes later. Their exponents
// need not match, only their roots.
#include "symbolic/deduction/power_rules.hpp"

#include <algorithm>

namespace sate::symbolic {

// Where the intruder makes key pairs, this exponent is a public key, so that the intruder has the inverse and
// can take the exponent off again.
TermId PowerRules::own_exponent() {
  return terms.constant("Z#0", intruder_keys ? type::public_key : type::text, Origin::intruder);
}

// Any two exponents may be equal or opposite, and the intruder may apply any that it knows.
void PowerRules::add_exponent(TermId exponent) {
  const TermId opposite = theory.inverse(exponent);
  if (contains(exponents, exponent) || contains(exponents, opposite)) return;
  for (const TermId other : exponents) {
    candidates_.demand(equations.unify_exponents(exponent, other));
    candidates_.demand(equations.unify_exponents(opposite, other));
  }
  exponents.push_back(exponent);
  if (is_passive()) return;
  derivations_.need(exponent);
  if (theory.powers_cancel || terms.op(exponent) == Op::inv) derivations_.need(opposite);
}

void PowerRules::synthesise(TermId power) {
  const TermId root = variants.root(power);
  derivations_.add_synthesis(power, by_raising(root, power, {.synthesised = {root}}));
  needed_.push_back(power);
  for (const TermId analysed : analysed_) add_raising(analysed, power);
}

void PowerRules::analyse(TermId power) {
  const TermId root = variants.root(power);
  if (theory.powers_cancel || theory.is_open(power))
    derivations_.add_analysis(root, by_raising(power, root, {.analysed = power}));
  analysed_.push_back(power);
  for (const TermId needed : needed_) add_raising(power, needed);
}

void PowerRules::add_raising(TermId from, TermId to) {
  const EquationId same_root = equations.unify(variants.root(to), variants.root(from));
  if (same_root != never)
    derivations_.add_synthesis(to, by_raising(from, to, {.equation = same_root, .analysed = from}));
}

// Adds the step to `rule`, and with it the exponents that the intruder must know whatever the values are. To
// get from exp(g,a) to exp(exp(g,a),b) the intruder must know b. To get from exp(g,X) to exp(g,b) it may need
// nothing, since X may be b. Nor is b certain from exp(P,a), where the power variable P may hide it. Such a
// step is left unsettled, and each model decides it. So is every step where the intruder takes roots, since
// it then has two ways to be rid of an exponent.
DerivationRule PowerRules::by_raising(TermId from, TermId to, DerivationRule rule) {
  const TermId from_variable = variants.power_variable_of(from);
  const TermId to_variable = variants.power_variable_of(to);
  const TermList quotient = theory.quotient(to, from);
  bool is_settled = from_variable == to_variable;
  for (const TermId exponent : quotient) {
    // Where nothing cancels, a power variable has no negative count of the scenario's exponents.
    const TermId could_supply = terms.op(exponent) == Op::inv ? to_variable : from_variable;
    const bool may_be_hidden =
        from_variable != to_variable && (theory.powers_cancel || could_supply != no_term);
    const auto cancels = [&](TermId other) {
      return equations.unify_exponents(exponent, theory.inverse(other)) != never;
    };
    if (may_be_hidden || theory.takes_roots() || std::ranges::any_of(quotient, cancels))
      is_settled = false;
    else
      add_once(rule.synthesised, exponent);
  }
  if (!is_settled) rule.raise = {from, to};
  return rule;
}

}  // namespace sate::symbolic
