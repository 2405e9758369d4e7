// Variables and substitution, and the quick tests that spare the solver cases without a solution.
#include "tests/support/reference/system.hpp"

#include <algorithm>
#include <array>

#include "sate/format.hpp"

namespace sate::reference {

Language::Language(Terms& store, bool untyped)
    : terms(store),
      algebra(store, untyped),
      non_power(store.constant("non-power")),
      non_inverse(store.constant("non-inverse")),
      bag(store.constant("bag of exponents")),
      own_key(store.constant("own key")),
      own_message(store.constant("own message")) {}

TermId Language::variable(System& system, TermId sort) {
  const unsigned number = ++system.variables;
  TermId& made = variables_[key_of(number, sort)];
  if (made == no_term) made = terms.variable(formatted("X#{}", number), sort);
  return made;
}

TermId Language::universal(System& system, TermId sort) {
  return terms.variable(formatted("!{}", ++system.variables), sort);
}

bool Language::is_open(TermId term) const {
  return has_sort(term, type::message) || has_sort(term, non_power) || has_sort(term, non_inverse);
}

TermId Language::invented(TermId variable) {
  const bool has_no_type = is_open(variable) || is_bag(variable) || has_sort(variable, own_message);
  const TermId type = has_no_type                   ? type::message
                      : has_sort(variable, own_key) ? type::public_key
                                                    : terms.type(variable);
  return terms.constant(terms.name(variable), type, Origin::intruder);
}

bool Language::is_flexible(TermId term) const {
  const Op op = terms.op(term);
  return !terms.is_ground(term) && (op == Op::inv || op == Op::exp || op == Op::xor_ || is_open(term));
}

bool Language::may_have_root(TermId term, Op root) const {
  if (is_open(term))
    return !(root == Op::exp && has_sort(term, non_power)) &&
           !(root == Op::inv && has_sort(term, non_inverse));
  if (terms.is_variable(term)) return root == Op::constant;
  if (terms.op(term) == root) return true;
  if (!is_flexible(term)) return false;
  if (terms.op(term) == Op::inv) return may_have_root(terms.arg(term, 0), Op::inv);
  if (terms.op(term) == Op::xor_) return may_collapse_to(term, root);
  const Algebra::Power power = algebra.power(term);
  return may_have_root(power.base, Op::exp) ||
         (may_have_root(power.base, root) && may_cancel(power.exponents));
}

bool Language::may_collapse_to(TermId sum, Op root) const {
  const std::span<const TermId> factors = terms.args(sum);
  bool cancels = false;
  bool remains = root == Op::constant;  // zero is a constant
  for (std::size_t first = 0; first < factors.size(); ++first) {
    if (may_have_root(factors[first], Op::xor_)) return true;
    remains = remains || may_have_root(factors[first], root);
    for (const TermId second : factors.first(first)) cancels = cancels || may_equal(factors[first], second);
  }
  return cancels && remains;
}

bool Language::may_cancel(const std::vector<TermId>& exponents) const {
  const auto may_invert = [&](TermId inverse, TermId other) {
    return terms.op(inverse) == Op::inv ? may_equal(terms.arg(inverse, 0), other)
                                        : may_have_root(inverse, Op::inv);
  };
  for (std::size_t first = 0; first < exponents.size(); ++first) {
    if (is_bag(exponents[first])) return true;
    for (const TermId second : std::span(exponents).first(first))
      if (may_invert(exponents[first], second) || may_invert(second, exponents[first])) return true;
  }
  return false;
}

bool Language::may_equal(TermId left, TermId right) const {
  if (left == right) return true;
  if (terms.is_ground(left) && terms.is_ground(right)) return false;
  if (is_flexible(right)) std::swap(left, right);
  if (is_flexible(right)) return true;
  if (is_flexible(left))
    return may_have_root(left, terms.is_variable(right) ? Op::constant : terms.op(right));
  if (terms.is_variable(left) || terms.is_variable(right))
    return terms.args(left).empty() && terms.args(right).empty();
  if (terms.head(left) != terms.head(right) || terms.args(left).size() != terms.args(right).size())
    return false;
  if (algebra.untyped() && terms.op(left) == Op::pair) return true;
  for (std::size_t position = terms.commuting(left); position < terms.args(left).size(); ++position)
    if (!may_equal(terms.arg(left, position), terms.arg(right, position))) return false;
  return true;
}

TermId Language::sum(TermId left, TermId right) { return algebra.sum(std::array{left, right}); }

std::vector<TermId> Language::inverses(std::vector<TermId> exponents) {
  for (TermId& exponent : exponents) exponent = algebra.inverse(exponent);
  return exponents;
}

Substitution Language::solutions(TermId term, TermId value) {
  Substitution found;
  add_solutions(term, value, found);
  return found;
}

void Language::add_solutions(TermId term, TermId value, Substitution& found) {
  if (!is_flexible(term)) return;
  if (terms.op(term) == Op::inv) {
    add_solutions(terms.arg(term, 0), algebra.inverse(value), found);
  } else if (terms.op(term) == Op::exp) {
    const Algebra::Power power = algebra.power(term);
    if (is_flexible(power.base))
      add_solutions(power.base, algebra.raised(value, inverses(power.exponents)), found);
  } else if (terms.op(term) == Op::xor_) {
    for (const TermId factor : terms.args(term))
      if (is_flexible(factor)) add_solutions(factor, sum(value, sum(term, factor)), found);
  } else if (!occurs(terms, term, value)) {
    found.bind(term, value);
  }
}

TermId Language::substituted(TermId term, TermId variable, std::span<const TermId> values) {
  if (!occurs(terms, variable, term)) return term;
  if (term == variable) return values[0];
  const auto inside = [&](TermId part) { return substituted(part, variable, values); };
  if (terms.op(term) != Op::exp || without_inverse(terms.arg(term, 1)) != variable)
    return algebra.normal(map_arguments(terms, term, inside));
  const std::vector<TermId> members(values.begin(), values.end());
  return algebra.raised(inside(terms.arg(term, 0)),
                        terms.arg(term, 1) == variable ? members : inverses(members));
}

void Language::bind(System& system, TermId variable, std::span<const TermId> values) {
  const auto update = [&](TermId& term) { term = substituted(term, variable, values); };
  for (auto* list : {&system.messages, &system.states, &system.facts}) std::ranges::for_each(*list, update);
  for (Event& event : system.events) update(event.values);
  for (auto* list : {&system.equations, &system.disequations})
    for (auto& [left, right] : *list) {
      update(left);
      update(right);
    }
  std::vector<Constraint> constraints;
  constraints.reserve(system.constraints.size() + values.size());
  for (Constraint& constraint : system.constraints) {
    std::ranges::for_each(constraint.later, update);
    if (!is_bag(variable) || without_inverse(constraint.target) != variable) {
      for (TermId* term : {&constraint.target, &constraint.source, &constraint.sum}) update(*term);
      constraints.push_back(std::move(constraint));
      continue;
    }
    // To know a bag is to know each of its members.
    for (const TermId member : values) {
      constraints.push_back(constraint);
      constraints.back().target = constraint.target == variable ? member : algebra.inverse(member);
    }
  }
  system.constraints = std::move(constraints);
}

}  // namespace sate::reference
