// Every factor is needed, since the intruder may build a factor in order to cancel it. Only the factors of
// analysed sums and of equations may come out as analysed terms.
#include "symbolic/deduction/sum_rules.hpp"

#include <algorithm>

namespace sate::symbolic {

void SumRules::synthesise(TermId sum) {
  const TermList parts = theory.factors(sum);
  add_factors(sum, false);
  derivations_.add_synthesis(sum, {.by_sums = true});
  if (parts.size() > 1) derivations_.add_synthesis(sum, {.synthesised = parts});
  // For an awaited X + k, the intruder may send an atom m of its own, and X then has the value m + k.
  const auto variable = std::ranges::find_if(parts, [&](TermId part) { return variants.is_linear(part); });
  if (variable == parts.end()) return;
  const std::string name = std::string(terms.name(*variable)) + '0' + std::to_string(index(sum));
  const TermId own = terms.constant(name, type::message, Origin::intruder);
  derivations_.add_synthesis(sum, {.equation = equations.unify(sum, own)});
}

void SumRules::analyse(TermId sum) {
  analysed.push_back(sum);
  add_factors(sum, true);
}

void SumRules::add_equation(EquationId linear) {
  linear_equations.push_back(linear);
  add_factors(equations[linear].left, !is_passive());
  for (const TermId factor : theory.factors(equations[linear].left)) add_sums_inside(factor);
}

void SumRules::add_sums_inside(TermId value) {
  if (!statics.has_sums) return;
  walk(terms, value, [&](TermId part) {
    if (!theory.has_general(part)) return false;
    if (terms.op(part) == Op::xor_) add_factors(part, false);
    return true;
  });
}

void SumRules::add_factors(TermId sum, bool may_come_out) {
  for (const TermId factor : theory.factors(sum)) {
    if (variants.is_linear(factor)) {
      if (is_factor_.insert(factor).second) variables.push_back(factor);
      continue;
    }
    add_factor(factor);
    // A variable of the sort `power` stands for the value of a sum that turns out to be a power
    // (variants.hpp). If no exponents cancel, that power is one of the factors of the sum, and comes out as
    // that factor.
    if (theory.has_sort(factor, Sort::power) && !theory.powers_cancel) continue;
    if (may_come_out && may_come_out_.insert(factor).second)
      derivations_.add_analysis(factor, {.by_sums = true});
  }
}

// Any two factors may be equal, and then cancel. Two atomic variables need no equation of their own for that:
// either both are a constant, which becomes a factor too, or the intruder made both and can cancel each
// alone.
void SumRules::add_factor(TermId factor) {
  if (!is_factor_.insert(factor).second) return;
  if (!is_passive()) derivations_.need(factor);
  const bool is_atomic = theory.is_atomic_variable(factor);
  for (const TermId other : factors)
    if (!is_atomic || !theory.is_atomic_variable(other)) candidates_.demand(factor, other);
  factors.push_back(factor);
  if (is_atomic) candidates_.subscribe(factor, [this](TermId constant) { add_factor(constant); });
}

}  // namespace sate::symbolic
