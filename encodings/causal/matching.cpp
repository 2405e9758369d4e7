#include "encodings/causal/matching.hpp"

#include <algorithm>

namespace sate::causal {
namespace {

constexpr unsigned most_guesses = 8;  // steps in a row that may lose solutions

std::size_t occurrences(const Terms& terms, TermId variable, TermId term) {
  std::size_t count = 0;
  for_each_subterm(terms, term, [&](TermId part) { count += part == variable ? 1 : 0; });
  return count;
}

}  // namespace

// Among all values there are those with inverses in them, whatever the scenario's own values are.
Matcher::Matcher(const Theory& theory) : theory_(theory), terms_(theory.terms) { theory_.powers_cancel = true; }

Match Matcher::match(TermId left, TermId right) {
  if (terms_.is_ground(left) && terms_.is_ground(right)) return left == right ? Match::yes : Match::no;
  for (const TermId variable : variables_of(terms_, {left, right})) {
    if (terms_.head(terms_.type(variable)) != sym::enumeration) continue;
    Match best = Match::no;
    for (const TermId member : terms_.args(terms_.type(variable))) {
      const Comparison instance = substituted({{left, right}}, variable, member)[0];
      best = std::max(best, match(instance.left, instance.right));
    }
    return best;
  }
  return solve({{left, right}}, most_guesses);
}

Matcher::System Matcher::substituted(const System& system, TermId variable, TermId value) {
  const auto replace = [&](TermId leaf) { return leaf == variable ? value : leaf; };
  System result;
  for (const auto& [left, right] : system)
    result.push_back({theory_.rebuilt(left, replace), theory_.rebuilt(right, replace)});
  return result;
}

Match Matcher::solve(System system, unsigned guesses_left) {
  std::erase_if(system, [](Comparison equation) { return equation.left == equation.right; });
  if (system.empty()) return Match::yes;
  Step step;
  std::size_t position = 0;
  for (std::size_t next = system.size(); next-- > 0;) {
    position = next;
    step = reduce(system[next].left, system[next].right);
    if (step.is_complete) break;
  }
  system = without(std::move(system), position);
  if (step.binds) {
    const auto [variable, value] = step.alternatives[0][0];
    return solve(substituted(system, variable, value), guesses_left);
  }
  if (!step.is_complete && guesses_left-- == 0) return Match::undecided;
  Match best = step.is_complete ? Match::no : Match::undecided;
  for (System& alternative : step.alternatives) {
    alternative.insert(alternative.begin(), system.begin(), system.end());
    best = std::max(best, solve(std::move(alternative), guesses_left));
    if (best == Match::yes) break;
  }
  return best;
}

Matcher::Step Matcher::reduce(TermId left, TermId right) {
  if (theory_.clash(left, right) || theory_.is_stuck_in(left, right) || theory_.is_stuck_in(right, left)) return {};
  const TermId both = terms_.make(sym::pair, {left, right});
  for (const auto [term, value] : {Comparison{left, right}, Comparison{right, left}}) {
    if (const std::optional<Comparison> solved = isolated(term, value, both)) return {{{*solved}}, true, true};
    if (terms_.is_variable(term) && terms_.args(value).empty() && !theory_.is_general(value))
      return {{{{term, value}}}, true, true};
  }
  const auto either_is = [&](Op op) { return terms_.op(left) == op || terms_.op(right) == op; };
  if (either_is(Op::xor_)) return reduce_sum(theory_.sum(TermList{left, right}));
  if (either_is(Op::inv) && terms_.op(left) != terms_.op(right)) {
    if (terms_.op(right) == Op::inv) std::swap(left, right);
    if (theory_.is_open(left) && !theory_.is_open(right))
      return {{{{terms_.arg(left, 0), theory_.inverse(right)}}}};
  }
  if (either_is(Op::exp)) return reduce_powers(left, right);
  if (terms_.head(left) != terms_.head(right) || terms_.args(left).size() != terms_.args(right).size())
    return {.is_complete = !theory_.is_open(left) && !theory_.is_open(right)};
  if (theory_.untyped && terms_.op(left) == Op::pair) return reduce_lists(left, right);
  System arguments;
  for (std::size_t position = 0; position < terms_.args(left).size(); ++position)
    arguments.push_back({terms_.arg(left, position), terms_.arg(right, position)});
  return {{arguments}};
}

// Solves term = value for a general variable that is in the `equation` only once, if all the operators above it
// can be undone. That is the one most general solution.
std::optional<Comparison> Matcher::isolated(TermId term, TermId value, TermId equation) {
  if (theory_.is_general(term) && occurrences(terms_, term, equation) == 1) return Comparison{term, value};
  const std::span<const TermId> parts = terms_.args(term);
  if (terms_.op(term) == Op::inv) return isolated(parts[0], theory_.inverse(value), equation);
  if (terms_.op(term) == Op::exp)
    return isolated(parts[0], theory_.raised(value, TermList{theory_.inverse(parts[1])}), equation);
  if (terms_.op(term) == Op::xor_)
    for (const TermId factor : parts)
      if (const auto solved = isolated(factor, theory_.sum(TermList{value, term, factor}), equation)) return solved;
  return std::nullopt;
}

// Factors that stay what they are must cancel in pairs.
Matcher::Step Matcher::reduce_sum(TermId sum) {
  const TermList factors = theory_.factors(sum);
  if (const std::optional<Comparison> solved = isolated(sum, xor_zero, sum)) return {{{*solved}}, true, true};
  Step step{.is_complete = std::ranges::none_of(factors, [&](TermId one) { return theory_.is_open(one); })};
  for (std::size_t partner = 1; partner < factors.size(); ++partner)
    step.alternatives.push_back(
        {{theory_.sum(without(without(factors, partner), 0)), xor_zero}, {factors[0], factors[partner]}});
  return step;
}

// With equal bases, the exponents of the quotient must cancel in pairs.
Matcher::Step Matcher::reduce_powers(TermId left, TermId right) {
  const Comparison bases{theory_.power(left).base, theory_.power(right).base};
  const TermList quotient = theory_.quotient(left, right);
  if (quotient.empty()) return {{{bases}}};
  Step step{.is_complete = bases.left == bases.right ||
                                     (!theory_.may_hide_exponents(bases.left) && !theory_.may_hide_exponents(bases.right))};
  for (std::size_t partner = 1; partner < quotient.size(); ++partner) {
    const TermId rest = theory_.raised(xor_zero, without(without(quotient, partner), 0));
    step.alternatives.push_back({bases, {rest, xor_zero}, {quotient[0], theory_.inverse(quotient[partner])}});
  }
  return step;
}

// An open first part takes one or more whole parts of the other side.
Matcher::Step Matcher::reduce_lists(TermId left, TermId right) {
  Step step{{{{terms_.arg(left, 1), terms_.arg(right, 1)}, {terms_.arg(left, 0), terms_.arg(right, 0)}}}};
  for (const auto [taker, giver] : {Comparison{left, right}, Comparison{right, left}}) {
    if (!theory_.is_open(terms_.arg(taker, 0))) continue;
    const TermList list = theory_.spine(giver);
    const std::span<const TermId> parts = list;
    if (std::ranges::any_of(parts, [&](TermId part) { return theory_.is_open(part); })) step.is_complete = false;
    for (std::size_t taken = 2; taken < parts.size(); ++taken)
      step.alternatives.push_back({{terms_.arg(taker, 1), theory_.concatenated(parts.subspan(taken))},
                                        {terms_.arg(taker, 0), theory_.concatenated(parts.first(taken))}});
  }
  return step;
}

}  // namespace sate::causal
