#include "engine/backward/equations.hpp"

#include "symbolic/unification/cases.hpp"

namespace sate::backward {

Status EquationRules::examine(const Equality& flaw, Repairs& repairs) {
  const TermId left = bindings_.resolved(flaw.term);
  const TermId right = bindings_.resolved(flaw.other);
  if (left == right) return Status::settled;
  if (terms_.op(left) == Op::xor_ || terms_.op(right) == Op::xor_)
    return solve_sum(bindings_.instance(run_.plus(left, right)), repairs);
  const std::array<Comparison, 2> both_ways{{{left, right}, {right, left}}};
  for (const auto [one, other] : both_ways)
    if (theory_.has_sort(one, Sort::message)) return bind(one, other);
  for (const auto [one, other] : both_ways)
    if (terms_.op(one) == Op::inv && bindings_.is_open(one)) {
      run_.equate(terms_.arg(one, 0), theory_.inverse(other));
      return Status::settled;
    }
  for (const auto [one, other] : both_ways)
    if (theory_.has_sort(one, Sort::no_inverse))
      return terms_.op(other) == Op::inv ? run_.fail() : bind(one, other);
  for (const auto [one, other] : both_ways)
    if (terms_.is_variable(one)) return bind_atom(one, other, repairs);

  const std::span<const TermId> parts = terms_.args(left);
  if (terms_.head(left) != terms_.head(right) || parts.empty() || parts.size() != terms_.args(right).size())
    return run_.fail();
  if (terms_.op(left) == Op::exp) return solve_powers(theory_.power(left), theory_.power(right), repairs);
  if (terms_.op(left) == Op::pair && theory_.untyped) return lists_.solve(flaw, repairs);
  for (std::size_t position = 0; position < parts.size(); ++position)
    run_.equate(parts[position], terms_.arg(right, position));
  return Status::settled;
}

Status EquationRules::bind(TermId variable, TermId value) {
  if (run_.has_sums) value = bindings_.instance(value);  // the variable may be in it and cancel
  if (!bindings_.occurs(variable, value))
    bindings_.bind(variable, value);
  else if (run_.has_sums && !run_.has_masks && !theory_.is_stuck_in(variable, value))
    run_.is_relaxed = true;  // X = f(X + Y) has solutions
  else
    run_.fail();
  return Status::settled;
}

// If one of two variables has an enumeration type, the equation waits until that one has got a member.
Status EquationRules::bind_atom(TermId variable, TermId value, Repairs& repairs) {
  switch (terms_.args(value).empty() ? theory_.fit(value, terms_.type(variable)) : Fit::no) {
    case Fit::yes: return bind(variable, value);
    case Fit::no: return run_.fail();
    case Fit::maybe: break;
  }
  allow_dropping(run_, repairs);
  return Status::open;
}

Status EquationRules::examine(const Membership& flaw, Repairs& repairs) {
  for (const TermId member : theory_.members(flaw.term))
    if (!bindings_.clash(flaw.term, member))
      repairs.add([this, member, variable = flaw.term] { run_.equate(variable, member); });
  return Status::open;
}

// Makes the sum zero. A variable that occurs only as a factor takes the sum of the others: X + a + h(b) gives
// X = a + h(b). Failing that, factors cancel in pairs. Where that may miss solutions, the flaw may be
// dropped.
Status EquationRules::solve_sum(TermId sum, Repairs& repairs) {
  const TermList factors = theory_.factors(sum);
  if (factors.empty()) return Status::settled;
  for (const TermId factor : factors)
    if (theory_.has_sort(factor, Sort::message) && !bindings_.occurs(factor, run_.plus(sum, factor)))
      return bind(factor, run_.plus(sum, factor));
  const Pairing pairing(theory_, sum, [this](TermId factor) { return bindings_.is_open(factor); });
  for (const TermId partner : pairing.partners)
    if (!bindings_.clash(pairing.factor, partner))
      repairs.add([this, pairing, partner] {
        run_.equate(pairing.factor, partner);
        run_.equate(pairing.with(partner).rests.left, xor_zero);
      });
  if (!run_.has_masks && !pairing.is_complete) allow_dropping(run_, repairs);
  return Status::open;
}

// An exponent of one side is an exponent that the other side writes, or one that its base hides. So in
// exp(exp(g,a),b) = exp(X,U), either U = a and X = exp(g,b), or X = exp(Y,a) and exp(g,b) = exp(Y,U).
Status EquationRules::solve_powers(Power left, Power right, Repairs& repairs) {
  if (bindings_.may_hide_exponents(right.base)) std::swap(left, right);
  const TermId exponent = left.exponents[0];
  const TermId rest = theory_.raised(left.base, without(left.exponents, 0));
  for (std::size_t partner = 0; partner < right.exponents.size(); ++partner) {
    const TermId other = right.exponents[partner];
    if (bindings_.clash(exponent, other)) continue;
    const TermId other_rest = theory_.raised(right.base, without(right.exponents, partner));
    if (exponent == other) repairs.ways.clear();
    repairs.add([=, this] {
      run_.equate(exponent, other);
      run_.equate(rest, other_rest);
    });
    if (exponent == other) return Status::open;
  }
  repairs.takes_a_choice = bindings_.may_hide_exponents(right.base) && right.base != left.base;
  if (repairs.takes_a_choice)
    repairs.add([=, this] {
      const TermId inner = run_.new_variable(without_inverse(terms_, right.base), Sort::message);
      run_.equate(right.base, theory_.raised(inner, {&exponent, 1}));
      run_.equate(rest, theory_.raised(inner, right.exponents));
    });
  return Status::open;
}

}  // namespace sate::backward
