#include "engine/backward/equations.hpp"

#include "sate/commutativity.hpp"
#include "symbolic/unification/cases.hpp"

namespace sate::backward {
namespace {

Status bind(PartialRun& run, TermId variable, TermId value) {
  if (run.has_sums) value = run.bindings.instance(value);  // the variable may be in it and cancel
  if (!run.bindings.occurs(variable, value))
    run.bindings.bind(variable, value);
  else if (run.has_sums && !run.has_masks && !run.theory.is_stuck_in(variable, value))
    run.is_relaxed = true;  // X = f(X + Y) has solutions
  else
    run.fail();
  return Status::settled;
}

// If one of two variables has an enumeration type, the equation waits until that one has got a member.
Status bind_atom(PartialRun& run, TermId variable, TermId value, Repairs& repairs) {
  switch (run.terms.args(value).empty() ? run.theory.fit(value, run.terms.type(variable)) : Fit::no) {
    case Fit::yes: return bind(run, variable, value);
    case Fit::no: return run.fail();
    case Fit::maybe: break;
  }
  allow_dropping(run, repairs);
  return Status::open;
}

// Makes the sum zero. A variable that occurs only as a factor takes the sum of the others: X + a + h(b) gives
// X = a + h(b). Failing that, factors cancel in pairs. Where that may miss solutions, the flaw may be
// dropped.
Status solve_sum(PartialRun& run, TermId sum, Repairs& repairs) {
  const TermList factors = run.theory.factors(sum);
  if (factors.empty()) return Status::settled;
  for (const TermId factor : factors)
    if (run.theory.has_sort(factor, Sort::message) && !run.bindings.occurs(factor, run.plus(sum, factor)))
      return bind(run, factor, run.plus(sum, factor));
  const Pairing pairing(run.theory, sum, [&](TermId factor) { return run.bindings.is_open(factor); });
  for (const TermId partner : pairing.partners)
    if (!run.bindings.clash(pairing.factor, partner))
      repairs.add([&run, pairing, partner] {
        run.equate(pairing.factor, partner);
        run.equate(pairing.with(partner).rests.left, xor_zero);
      });
  if (!run.has_masks && !pairing.is_complete) allow_dropping(run, repairs);
  return Status::open;
}

// An exponent of one side is an exponent that the other side writes, or one that its base hides. So in
// exp(exp(g,a),b) = exp(X,U), either U = a and X = exp(g,b), or X = exp(Y,a) and exp(g,b) = exp(Y,U).
Status solve_powers(PartialRun& run, Power left, Power right, Repairs& repairs) {
  if (run.bindings.may_hide_exponents(right.base)) std::swap(left, right);
  const TermId exponent = left.exponents[0];
  const TermId rest = run.theory.raised(left.base, without(left.exponents, 0));
  for (std::size_t partner = 0; partner < right.exponents.size(); ++partner) {
    const TermId other = right.exponents[partner];
    if (run.bindings.clash(exponent, other)) continue;
    const TermId other_rest = run.theory.raised(right.base, without(right.exponents, partner));
    if (exponent == other) repairs.ways.clear();
    repairs.add([=, &run] {
      run.equate(exponent, other);
      run.equate(rest, other_rest);
    });
    if (exponent == other) return Status::open;
  }
  repairs.takes_a_choice = run.bindings.may_hide_exponents(right.base) && right.base != left.base;
  if (repairs.takes_a_choice)
    repairs.add([=, &run] {
      const TermId inner = run.new_variable(without_inverse(run.terms, right.base), Sort::message);
      run.equate(right.base, run.theory.raised(inner, {&exponent, 1}));
      run.equate(rest, run.theory.raised(inner, right.exponents));
    });
  return Status::open;
}

void equate_arguments(PartialRun& run, TermId left, TermId right, ArgumentOrder order) {
  for (std::size_t position = 0; position < run.terms.args(left).size(); ++position)
    run.equate(run.terms.arg(left, position), run.terms.arg(right, opposite(position, order)));
}

// The arguments of a commutative constructor are equal in one of its orders. If two of them are the same, the
// orders that pair these are enough: the other solution of f(a,X) = f(a,Y) makes both X and Y the value a,
// and so makes them equal.
std::vector<ArgumentOrder> orders_to_try(PartialRun& run, TermId left, TermId right) {
  const std::span<const ArgumentOrder> all = orders_of(run.terms, left);
  std::vector<ArgumentOrder> orders(all.begin(), all.end());
  for (std::size_t position = 0; position < run.terms.commuting(left); ++position) {
    const auto same = std::ranges::find_if(orders, [&](ArgumentOrder order) {
      return run.bindings.are_same(run.terms.arg(left, position), run.terms.arg(right, order[position]));
    });
    if (same == orders.end()) continue;
    std::erase_if(orders,
                  [&, other = (*same)[position]](ArgumentOrder order) { return order[position] != other; });
  }
  return orders;
}

Status solve_commuting(PartialRun& run, TermId left, TermId right, Repairs& repairs) {
  const std::vector<ArgumentOrder> orders = orders_to_try(run, left, right);
  if (orders.size() == 1) {
    equate_arguments(run, left, right, orders[0]);
    return Status::settled;
  }
  const auto may_be_equal = [&](TermId one, TermId other) { return !run.bindings.clash(one, other); };
  for (const ArgumentOrder order : orders)
    if (arguments_agree(run.terms, left, right, order, may_be_equal))
      repairs.add([=, &run] { equate_arguments(run, left, right, order); });
  return Status::open;
}

}  // namespace

Status examine(PartialRun& run, const Equality& flaw, Repairs& repairs) {
  const TermId left = run.bindings.resolved(flaw.term);
  const TermId right = run.bindings.resolved(flaw.other);
  if (left == right) return Status::settled;
  if (run.terms.op(left) == Op::xor_ || run.terms.op(right) == Op::xor_)
    return solve_sum(run, run.bindings.instance(run.plus(left, right)), repairs);
  const std::array<Comparison, 2> both_ways{{{left, right}, {right, left}}};
  for (const auto [one, other] : both_ways)
    if (run.theory.has_sort(one, Sort::message)) return bind(run, one, other);
  for (const auto [one, other] : both_ways)
    if (run.terms.op(one) == Op::inv && run.bindings.is_open(one)) {
      run.equate(run.terms.arg(one, 0), run.theory.inverse(other));
      return Status::settled;
    }
  for (const auto [one, other] : both_ways)
    if (run.theory.has_sort(one, Sort::no_inverse))
      return run.terms.op(other) == Op::inv ? run.fail() : bind(run, one, other);
  for (const auto [one, other] : both_ways)
    if (run.terms.is_variable(one)) return bind_atom(run, one, other, repairs);

  const std::span<const TermId> parts = run.terms.args(left);
  if (run.terms.head(left) != run.terms.head(right) || parts.empty() ||
      parts.size() != run.terms.args(right).size())
    return run.fail();
  if (run.terms.op(left) == Op::exp)
    return solve_powers(run, run.theory.power(left), run.theory.power(right), repairs);
  if (run.terms.op(left) == Op::pair && run.theory.untyped) return solve_lists(run, flaw, repairs);
  if (run.terms.commutes(left)) return solve_commuting(run, left, right, repairs);
  equate_arguments(run, left, right, as_written);
  return Status::settled;
}

Status examine(PartialRun& run, const Membership& flaw, Repairs& repairs) {
  for (const TermId member : run.theory.members(flaw.term))
    if (!run.bindings.clash(flaw.term, member))
      repairs.add([&run, member, variable = flaw.term] { run.equate(variable, member); });
  return Status::open;
}

}  // namespace sate::backward
