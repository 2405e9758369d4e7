#include "encodings/causal/equations.hpp"

#include <algorithm>

#include "sate/format.hpp"

namespace sate::causal {

Equations::Equations(const Survey& survey, Theory& theory, Prospects prospects)
    : sum_variables_(survey.sum_variables),
      theory_(theory),
      terms_(theory.terms),
      prospects_(std::move(prospects)) {
  add({.cases = {{}}});
  add({});
  for (const TermId term : survey.powers) {
    const Power tower = theory.power(term);
    // Room for the peer's exponent and for one of the intruder's.
    most_exponents_ = std::max(most_exponents_, tower.exponents.size() + 2);
    deepest_power_ = std::max(deepest_power_, terms_.depth(term));
    for (const TermId exponent : tower.exponents) add_once(powers_by_exponent_[exponent], term);
  }
}

void Equations::check_limit() const {
  constexpr std::size_t most_equations = 20'000;
  constexpr std::size_t most_comparisons = 300'000;
  if (!is_limited_ || (theory_.overlaps == 0 && !theory_.powers_cancel)) return;
  if (equations_.size() > most_equations || by_sides_.size() > most_comparisons) throw TooManyEquations{};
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

EquationId Equations::between(TermId left, TermId right) {
  if (left == right) return always;
  if (theory_.clash(left, right)) return never;
  const std::uint64_t sides = key_of(std::min(left, right), std::max(left, right));
  if (const auto entry = by_sides_.find(sides); entry != by_sides_.end()) return entry->second;
  check_limit();
  const Op op = terms_.op(left);
  const bool is_free =
      op == Op::pair ? !theory_.untyped : op == Op::inv || op == Op::other || theory_.is_composable(left);
  EquationId equation = never;
  if (!is_free || op != terms_.op(right)) {
    by_sides_[sides] = never;  // a case that leads back to this equation is no solution
    equation = leaf(left, right);
  } else if (Conjunction parts; reduce(left, right, parts)) {
    equation = any_of({std::move(parts)});
  }
  return by_sides_[sides] = equation;
}

bool Equations::reduce(TermId left, TermId right, Conjunction& parts) {
  return std::ranges::equal(terms_.args(left), terms_.args(right), [&](TermId one, TermId other) {
    parts.push_back(between(one, other));
    return parts.back() != never;
  });
}

EquationId Equations::leaf(TermId left, TermId right) {
  const auto either = [&](auto is) {
    if (!is(left) && is(right)) std::swap(left, right);
    return is(left);
  };
  if (either([&](TermId term) { return theory_.is_general(term) && has_candidates(term); }))
    return of_variable(left, right);
  const bool has_sum = is_linear(left) || is_linear(right);
  if (either([&](TermId term) {
        return terms_.op(term) == Op::inv && theory_.is_open(term) &&
               !(has_sum && is_linear(terms_.arg(term, 0)));
      }))
    return between(terms_.arg(left, 0), theory_.inverse(right));
  if (has_sum) return vanishing(theory_.sum(TermList{left, right}));
  if (terms_.op(left) == Op::exp || terms_.op(right) == Op::exp) return of_powers(left, right);
  if (either([&](TermId term) { return terms_.is_variable(term); })) return of_variable(left, right);
  return terms_.op(left) == Op::pair && terms_.op(right) == Op::pair ? of_lists(left, right) : never;
}

EquationId Equations::of_variable(TermId variable, TermId other) {
  if (!prospects_.may_equal(variable, other)) return never;
  const bool alike = has_candidates(other) && theory_.is_general(variable) == theory_.is_general(other);
  return add({alike ? Equation::Kind::link : Equation::Kind::value, variable, other, {}});
}

EquationId Equations::vanishing(TermId sum) {
  constexpr std::size_t most_paired = 10;  // pairing off takes 2^n subsums
  if (sum == xor_zero) return always;
  if (const auto entry = by_sum_.find(sum); entry != by_sum_.end()) return entry->second;
  const TermList factors = theory_.factors(sum);
  EquationId equation = never;
  if (factors.size() > most_paired ||
      std::ranges::any_of(factors, [&](TermId one) { return is_linear(one); })) {
    if (prospects_.may_equal(factors[0], theory_.sum(without(factors, 0))) &&
        (factors.size() != 2 || prospects_.may_equal(factors[1], factors[0])))
      equation = add({Equation::Kind::linear, sum, xor_zero, {}});
  } else if (factors.size() % 2 == 0) {
    std::vector<Conjunction> cases;
    for (std::size_t partner = 1; partner < factors.size(); ++partner)
      if (const EquationId paired = between(factors[0], factors[partner]); paired != never)
        cases.push_back({paired, vanishing(theory_.sum(without(without(factors, partner), 0)))});
    equation = any_of(std::move(cases));
  }
  return by_sum_[sum] = equation;
}

// X.rest = before.Y.after holds if X = before.V and V.rest = Y.after, for a new variable V.
void Equations::add_overlaps(TermId taker, TermId giver, std::vector<Conjunction>& cases) {
  unsigned generation = 1;
  for (const TermId variable : variables_of(terms_, {taker, giver}))
    if (const auto earlier = generations_.find(variable); earlier != generations_.end())
      generation = std::max(generation, earlier->second + 1);
  if (generation > theory_.overlaps) return;
  const TermId first = terms_.arg(taker, 0);
  const TermList list = theory_.spine(giver);
  for (std::size_t position = 1; position < list.size(); ++position) {
    if (!theory_.is_open(list[position])) continue;
    const TermId shared =
        terms_.variable(formatted("V#{}.{}", key_of(first, list[position]), generation), type::message);
    generations_[shared] = generation;
    TermList start(list.begin(), list.begin() + static_cast<std::ptrdiff_t>(position));
    start.push_back(shared);
    const EquationId tails = between(theory_.concatenated(TermList{shared, terms_.arg(taker, 1)}),
                                     theory_.concatenated(std::span(list).subspan(position)));
    if (tails != never) cases.push_back({between(first, theory_.concatenated(start)), tails});
  }
}

EquationId Equations::of_lists(TermId left, TermId right) {
  std::vector<Conjunction> cases;
  const auto add_case = [&](TermId list, TermId first, TermId rest) {
    if (const EquationId tails = between(terms_.arg(list, 1), rest); tails != never)
      cases.push_back({between(terms_.arg(list, 0), first), tails});
  };
  add_case(left, terms_.arg(right, 0), terms_.arg(right, 1));
  for (const auto [taker, giver] : {Comparison{left, right}, Comparison{right, left}}) {
    if (!theory_.is_open(terms_.arg(taker, 0))) continue;
    if (theory_.overlaps > 0) add_overlaps(taker, giver, cases);
    const TermList list = theory_.spine(giver);
    const std::span<const TermId> parts = list;
    for (std::size_t taken = 2; taken < parts.size(); ++taken)
      add_case(taker, theory_.concatenated(parts.first(taken)), theory_.concatenated(parts.subspan(taken)));
  }
  return any_of(std::move(cases));
}

}  // namespace sate::causal
