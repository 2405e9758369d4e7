// Equations are hash-consed by their two sides, so the cases of all of them form one acyclic graph, and each
// gets at most one literal in the formula.
#include "symbolic/unification/equations.hpp"

#include <algorithm>

#include "sate/commutativity.hpp"
#include "symbolic/unification/cases.hpp"

namespace sate::symbolic {
namespace {

// Puts a term with the property on the left, if one of the two has it.
template <class Property>
bool put_left(TermId& left, TermId& right, Property has) {
  if (!has(left) && has(right)) std::swap(left, right);
  return has(left);
}

}  // namespace

Equations::Equations(Theory& theory, Variants& variants, Filter may_equal, const Budget& budget)
    : theory_(theory),
      terms_(theory.terms),
      variants_(variants),
      may_equal_(std::move(may_equal)),
      budget_(budget) {
  add({.cases = {{}}});  // always
  add({});               // never
}

Equations::Equations(Theory& theory, Variants& variants, const Budget& budget)
    : Equations(
          theory, variants, [](TermId, TermId) { return true; }, budget) {
  makes_variables_ = false;
}

EquationId Equations::add(Equation equation) {
  equations_.push_back(std::move(equation));
  return static_cast<EquationId>(equations_.size() - 1);
}

EquationId Equations::any_of(std::vector<Conjunction> cases) {
  std::erase_if(cases, [](const Conjunction& parts) { return contains(parts, never); });
  for (Conjunction& parts : cases) {
    std::erase(parts, always);
    if (parts.empty()) return always;
    make_set(parts);
  }
  make_set(cases);
  if (cases.empty()) return never;
  return cases.size() == 1 && cases[0].size() == 1 ? cases[0][0] : add({.cases = std::move(cases)});
}

void Equations::check_limit() const {
  constexpr std::size_t most_with_overlaps = 20'000;
  if (is_limited_ && (comparisons_ > theory_.limits.comparisons ||
                      (theory_.limits.overlaps > 0 && equations_.size() > most_with_overlaps)))
    throw TooManyEquations{};
}

EquationId Equations::unify(TermId left, TermId right) {
  if (left == right) return always;
  ++comparisons_;
  check_limit();
  if (theory_.clash(left, right)) return never;
  const std::uint64_t sides = key_of(std::min(left, right), std::max(left, right));
  if (const auto entry = by_sides_.find(sides); entry != by_sides_.end()) return entry->second;
  budget_.poll();
  const Op op = terms_.op(left);
  const bool is_free =
      op == Op::pair ? !theory_.untyped : op == Op::inv || op == Op::other || op == Op::constructor;
  // Only overlapping lists lead back to the same equation, and that case is not followed.
  by_sides_[sides] = never;
  if (!is_free || op != terms_.op(right)) return by_sides_[sides] = leaf(left, right);
  EquationId equation = of_arguments(left, right);
  for (const ArgumentOrder order : orders_of(terms_, left).subspan(1))
    equation = any_of({{equation}, {of_arguments(left, reordered(terms_, right, order))}});
  return by_sides_[sides] = equation;
}

EquationId Equations::of_arguments(TermId left, TermId right) {
  if (terms_.args(left).size() != terms_.args(right).size()) return never;
  Conjunction parts;
  for (std::size_t position = 0; position < terms_.args(left).size(); ++position) {
    parts.push_back(unify(terms_.arg(left, position), terms_.arg(right, position)));
    if (parts.back() == never) return never;
  }
  return any_of({std::move(parts)});
}

// The side that can take the most values decides which rule applies.
EquationId Equations::leaf(TermId left, TermId right) {
  const auto is_general = [&](TermId term) {
    return theory_.is_general(term) && variants_.has_candidates(term);
  };
  const auto is_root = [&](TermId term) { return theory_.has_sort(term, Sort::no_power); };
  const auto is_open_power = [&](TermId term) { return variants_.is_power(term) && theory_.is_open(term); };
  const auto is_open_inverse = [&](TermId term) {
    return terms_.op(term) == Op::inv && theory_.is_open(term);
  };
  const bool has_power = variants_.is_power(left) || variants_.is_power(right);

  if (put_left(left, right, [&](TermId term) { return is_general(term) && !is_root(term); }))
    return of_general_variable(left, right);
  if (is_open_power(left) || is_open_power(right)) return of_powers(left, right);
  if (put_left(left, right, is_root)) return has_power ? never : of_general_variable(left, right);
  if (variants_.is_linear(left) || variants_.is_linear(right))
    return vanishing(theory_.sum(TermList{left, right}));
  if (put_left(left, right, is_open_inverse)) return unify(terms_.arg(left, 0), theory_.inverse(right));
  if (has_power) return of_powers(left, right);
  if (put_left(left, right, [&](TermId term) { return terms_.is_variable(term); }))
    return of_variable(left, right);
  return terms_.op(left) == Op::pair && terms_.op(right) == Op::pair ? of_lists(left, right) : never;
}

// Taking the other side as its value is not enough if that may collapse. X = inv(Y) and Y = inv(X) hold
// together, but not with each as the definition of its variable.
EquationId Equations::of_general_variable(TermId variable, TermId other) {
  const Op op = terms_.op(other);
  const bool is_excluded = op == Op::inv && theory_.has_sort(variable, Sort::no_inverse);
  const EquationId as_written = is_excluded ? never : of_variable(variable, other);
  if (!makes_variables_ || !theory_.is_open(other)) return as_written;
  if (op == Op::inv) {
    const Variant variant = variants_.collapsed(other);
    return any_of({{as_written}, {unify(variant.condition), unify(variable, variant.term)}});
  }
  if (op == Op::exp && variants_.power_variable_of(other) == no_term) {
    const TermId root = variants_.root(other);
    return any_of({{as_written}, {same_exponents(other, root), unify(variable, root)}});
  }
  return as_written;
}

EquationId Equations::of_variable(TermId variable, TermId other) {
  if (!may_equal_(variable, other)) return never;
  const bool alike =
      variants_.has_candidates(other) && theory_.is_general(variable) == theory_.is_general(other);
  return add({alike ? Equation::Kind::link : Equation::Kind::value, variable, other, {}});
}

EquationId Equations::vanishing(TermId sum) {
  if (sum == xor_zero) return always;
  if (const auto entry = by_sum_.find(sum); entry != by_sum_.end()) return entry->second;
  std::vector<Conjunction> cases{{vanishing_as_written(sum)}};
  for (const TermId factor : theory_.factors(sum)) {
    if (terms_.is_variable(factor) || !theory_.is_open(factor)) continue;
    if (!makes_variables_) return by_sum_[sum] = add({Equation::Kind::unsolved, sum, xor_zero, {}});
    const Variant variant = variants_.collapsed(factor);
    cases.push_back({unify(variant.condition), unify(variant.term, theory_.sum(TermList{sum, factor}))});
  }
  const EquationId equation = any_of(std::move(cases));
  return by_sum_[sum] = equation;
}

EquationId Equations::vanishing_as_written(TermId sum) {
  constexpr std::size_t most_paired = 10;  // pairing off takes 2^n subsums
  const TermList factors = theory_.factors(sum);
  if (factors.size() > most_paired ||
      std::ranges::any_of(factors, [&](TermId factor) { return variants_.is_linear(factor); })) {
    const bool possible = may_equal_(factors[0], theory_.sum(without(factors, 0))) &&
                          (factors.size() != 2 || may_equal_(factors[1], factors[0]));
    return possible ? add({Equation::Kind::linear, sum, xor_zero, {}}) : never;
  }
  std::vector<Conjunction> cases;
  const Pairing pairing(theory_, sum);
  for (const TermId partner : pairing.partners)
    if (const EquationId paired = unify(pairing.factor, partner); paired != never)
      cases.push_back({paired, vanishing(pairing.with(partner).rests.left)});
  return any_of(std::move(cases));
}

}  // namespace sate::symbolic
