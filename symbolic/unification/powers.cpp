// Equations between powers. A value is a root, which is no power, with a count for each exponent; inv(e)
// counts as minus one e. So two values are equal if their roots and all their counts are:
//
//   exp(X,E) = exp(Y,F)   if root(X) = root(Y) and counts(X) + E = counts(Y) + F
//
// Where the counts of both sides are known but for a few written exponents, those are paired off here.
// Otherwise the linear equation is left to each model, as in Chevalier, Kuesters, Rusinowitch
// and Turuani.
#include <algorithm>

#include "symbolic/unification/equations.hpp"

namespace sate::symbolic {
namespace {

// Pairing off n exponents takes 2^n smaller equations. Where an exponent takes any message, the solver finds
// the linear equation so much harder that this pays for longer.
std::size_t most_paired(const Theory& theory, const TermList& exponents) {
  return std::ranges::any_of(exponents, [&](TermId exponent) { return theory.is_open(exponent); }) ? 12 : 5;
}

}  // namespace

EquationId Equations::of_powers(TermId left, TermId right) {
  for (const auto [variable, other] : {Comparison{left, right}, Comparison{right, left}}) {
    if (variants_.is_power_variable(variable) && !may_equal_(variable, other)) return never;
    if (theory_.has_sort(variable, Sort::power) && !variants_.is_power(other) && !theory_.is_open(other))
      return never;
  }
  if (!theory_.powers_cancel)
    for (const auto [some, all] : {Comparison{left, right}, Comparison{right, left}})
      if (terms_.op(some) == Op::exp && !theory_.may_hide_exponents(theory_.power(all).base) &&
          (theory_.power(all).exponents.size() <= most_paired(theory_, theory_.power(all).exponents) ||
           theory_.power(some).exponents.size() <= 2))
        return of_rigid_powers(theory_.power(some), theory_.power(all));
  if (!makes_variables_) return add({Equation::Kind::unsolved, left, right, {}});

  const auto readings = [&](TermId term) {
    std::vector<Variant> all{{{term, term}, term}};
    if (const std::optional<Variant> variant = variants_.with_power_as_base(term)) all.push_back(*variant);
    return all;
  };
  std::vector<Conjunction> cases;
  for (const Variant& one : readings(left))
    for (const Variant& other : readings(right))
      if (const EquationId roots = unify(variants_.root(one.term), variants_.root(other.term));
          roots != never)
        cases.push_back(
            {unify(one.condition), unify(other.condition), roots, same_exponents(one.term, other.term)});
  return any_of(std::move(cases));
}

// Nothing cancels, and `all` lists every exponent of the value. So an exponent of `some` is one of those.
EquationId Equations::of_rigid_powers(const Power& some, const Power& all) {
  const bool may_have_more = theory_.may_hide_exponents(some.base);
  if (some.exponents.size() > all.exponents.size() ||
      (some.exponents.size() < all.exponents.size() && !may_have_more))
    return never;
  const TermId rest = theory_.raised(some.base, without(some.exponents, 0));
  std::vector<Conjunction> cases;
  for (std::size_t partner = 0; partner < all.exponents.size(); ++partner)
    if (const EquationId paired = unify(some.exponents[0], all.exponents[partner]); paired != never)
      cases.push_back({paired, unify(rest, theory_.raised(all.base, without(all.exponents, partner)))});
  return any_of(std::move(cases));
}

EquationId Equations::unify_exponents(TermId exponent, TermId other) {
  const bool is_opposite = (terms_.op(exponent) == Op::inv) != (terms_.op(other) == Op::inv);
  if (is_opposite && !theory_.powers_cancel) return never;
  const auto [left, right] = std::minmax({without_inverse(terms_, exponent), without_inverse(terms_, other)});
  if (left == right) return is_opposite ? never : always;
  return unify(left, is_opposite ? theory_.inverse(right) : right);
}

EquationId Equations::same_exponents(TermId left, TermId right) {
  if (variants_.power_variable_of(left) < variants_.power_variable_of(right)) std::swap(left, right);
  const TermId left_variable = variants_.power_variable_of(left);
  const TermId right_variable = variants_.power_variable_of(right);
  const TermList difference = theory_.quotient(left, right);
  if (left_variable == right_variable && difference.size() <= 2 * most_paired(theory_, difference))
    return cancelling(difference);
  // Any constant serves as the root of a side without a power variable.
  const bool is_shared = left_variable == right_variable;
  left = theory_.raised(is_shared ? xor_zero : left_variable, difference);
  right = is_shared || right_variable == no_term ? xor_zero : right_variable;
  const auto [entry, is_new] = by_exponents_.try_emplace(key_of(left, right));
  if (is_new) entry.value() = add({Equation::Kind::exponents, left, right, {}});
  return entry->second;
}

// Each exponent is the inverse of another.
EquationId Equations::cancelling(const TermList& exponents) {
  budget_.poll();
  if (exponents.empty()) return always;
  if (exponents.size() % 2 == 1) return never;
  const std::uint64_t key = key_of(theory_.raised(xor_zero, exponents), no_term);
  if (const auto entry = by_exponents_.find(key); entry != by_exponents_.end()) return entry->second;
  std::vector<Conjunction> cases;
  for (std::size_t partner = 1; partner < exponents.size(); ++partner)
    if (const EquationId paired = unify_exponents(exponents[0], theory_.inverse(exponents[partner]));
        paired != never)
      cases.push_back({paired, cancelling(without(without(exponents, partner), 0))});
  const EquationId equation = any_of(std::move(cases));
  return by_exponents_[key] = equation;
}

}  // namespace sate::symbolic
