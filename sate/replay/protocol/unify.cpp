// A backtracking search. A sum or a power is solved for a variable that takes anything, if it has one;
// otherwise one of its open factors must cancel against another.
#include "sate/replay/protocol/unify.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "sate/commutativity.hpp"

namespace sate {
namespace {

struct SolutionSearch {
  using Equations = std::vector<Comparison>;  // solved from the back

  bool solve(Equations open) {
    budget.poll();
    while (!open.empty()) {
      const TermId left = algebra.value(open.back().left, solution);
      const TermId right = algebra.value(open.back().right, solution);
      open.pop_back();
      if (left == right) continue;
      if (terms.is_ground(left) && terms.is_ground(right)) return false;
      return solve_one(left, right, open);
    }
    const auto well_typed = [&](const auto& entry) {
      return algebra.has_type(entry.second, terms.type(entry.first));
    };
    return std::ranges::all_of(solution, well_typed) && accept(solution);
  }

  bool solve_with(Equations open, std::initializer_list<Comparison> more) {
    open.insert(open.end(), more);
    return solve(std::move(open));
  }

  bool solve_one(TermId left, TermId right, const Equations& rest) {
    const auto either_is = [&](Op op) { return terms.op(left) == op || terms.op(right) == op; };
    if (const std::optional<Comparison> change = change_of_variable(left, right)) {
      Equations again = rest;
      again.push_back({left, right});
      return bind(change->left, change->right, again);
    }
    if (either_is(Op::xor_)) return solve_sum(algebra.sum(std::array{left, right}), rest);
    if (absorbs(right) || (terms.is_variable(right) && !terms.is_variable(left))) std::swap(left, right);
    if (either_is(Op::exp)) return solve_powers(left, right, rest);
    if (terms.is_variable(left)) {
      const bool into_key = !absorbs(left) && terms.op(right) == Op::inv && absorbs(terms.arg(right, 0));
      return into_key ? bind(terms.arg(right, 0), algebra.inverse(left), rest) : bind(left, right, rest);
    }
    if (terms.op(left) != terms.op(right) && either_is(Op::inv)) {
      if (terms.op(right) == Op::inv) std::swap(left, right);
      return is_flexible(terms.arg(left, 0)) &&
             solve_with(rest, {{terms.arg(left, 0), algebra.inverse(right)}});
    }
    if (terms.head(left) != terms.head(right) || terms.args(left).empty() ||
        terms.args(left).size() != terms.args(right).size())
      return false;
    if (algebra.untyped() && terms.op(left) == Op::pair)
      return solve_prefix(left, right, rest) || solve_prefix(right, left, rest) ||
             solve_arguments(left, right, rest);
    return std::ranges::any_of(orders_of(terms, left), [&](ArgumentOrder order) {
      return solve_arguments(left, reordered(terms, right, order), rest);
    });
  }

  // If X takes anything and occurs once, then inv(X), xor(X,t) and exp(X,t) take anything too. So X gets the
  // value that turns the term into a new variable, which loses no solution.
  std::optional<Comparison> change_of_variable(TermId left, TermId right) {
    std::vector<TermId> subterms;
    for (const TermId side : {left, right})
      for_each_subterm(terms, side, [&](TermId part) { subterms.push_back(part); });
    const auto is_algebraic = [&](TermId term) {
      return terms.op(term) == Op::xor_ || terms.op(term) == Op::exp;
    };
    if (std::ranges::none_of(subterms, is_algebraic)) return std::nullopt;
    for (const TermId term : subterms) {
      if (!is_algebraic(term) && terms.op(term) != Op::inv) continue;
      const std::span<const TermId> parts = terms.args(term);
      for (const TermId part : terms.op(term) == Op::xor_ ? parts : parts.first(1)) {
        if (!absorbs(part) || std::ranges::count(subterms, part) > 1) continue;
        const TermId whole = terms.variable(std::string(terms.name(part)) + "#", terms.type(part));
        if (terms.op(term) == Op::inv) return Comparison{part, algebra.inverse(whole)};
        if (terms.op(term) == Op::xor_) return Comparison{part, algebra.sum(std::array{whole, term, part})};
        return Comparison{part, algebra.raised(whole, std::array{algebra.inverse(parts[1])})};
      }
    }
    return std::nullopt;
  }

  bool solve_arguments(TermId left, TermId right, Equations open) {
    for (std::size_t position = terms.args(left).size(); position-- > 0;)
      open.push_back({terms.arg(left, position), terms.arg(right, position)});
    return solve(std::move(open));
  }

  // The first component of `left` takes several components of `right`.
  bool solve_prefix(TermId left, TermId right, const Equations& rest) {
    if (!is_flexible(terms.arg(left, 0))) return false;
    const std::vector<TermId> components = algebra.components(right);
    const std::span<const TermId> parts = components;
    for (std::size_t cut = 2; cut < parts.size(); ++cut)
      if (solve_with(rest, {{terms.arg(left, 1), algebra.concatenation(parts.subspan(cut))},
                            {terms.arg(left, 0), algebra.concatenation(parts.first(cut))}}))
        return true;
    return false;
  }

  bool solve_sum(TermId sum, const Equations& rest) {
    const std::vector<TermId> factors = algebra.factors(sum);
    for (const TermId factor : factors) {
      if (!absorbs(factor)) continue;
      const TermId others = algebra.sum(std::array{sum, factor});
      if (!occurs(terms, factor, others)) return bind(factor, others, rest);
    }
    const auto open = std::ranges::find_if(
        factors, [&](TermId factor) { return !terms.is_ground(factor) && !absorbs(factor); });
    return open != factors.end() && std::ranges::any_of(factors, [&](TermId other) {
             return other != *open && solve_with(rest, {{sum, xor_zero}, {*open, other}});
           });
  }

  bool solve_powers(TermId left, TermId right, const Equations& rest) {
    Algebra::Power from = algebra.power(left);
    Algebra::Power to = algebra.power(right);
    if (absorbs(to.base)) std::swap(from, to);
    const std::vector<TermId> missing = algebra.quotient(to, from);
    if (missing.empty()) return solve_with(rest, {{from.base, to.base}});
    const TermId raised = algebra.raised(to.base, missing);
    if (absorbs(from.base) && !occurs(terms, from.base, raised)) return bind(from.base, raised, rest);
    const auto open = std::ranges::find_if(missing, [&](TermId part) { return !terms.is_ground(part); });
    return open != missing.end() && std::ranges::any_of(missing, [&](TermId other) {
             return other != *open && solve_with(rest, {{left, right}, {*open, algebra.inverse(other)}});
           });
  }

  bool bind(TermId variable, TermId value, const Equations& rest) {
    if (occurs(terms, variable, value)) return false;
    Substitution step;
    step.bind(variable, value);
    Substitution extended = step;
    for (const auto& [bound, old] : solution) extended.bind(bound, algebra.value(old, step));
    std::swap(solution, extended);
    const bool accepted = solve(rest);
    std::swap(solution, extended);
    return accepted;
  }

  bool absorbs(TermId term) const {
    return terms.is_variable(term) && algebra.takes_anything(terms.type(term));
  }

  // Whether a substitution can change the term's root.
  bool is_flexible(TermId term) const {
    const Op op = terms.op(term);
    return !terms.is_ground(term) && (op == Op::variable || op == Op::xor_ || op == Op::exp || op == Op::inv);
  }

  Algebra& algebra;
  const Budget& budget;
  const std::function<bool(const Substitution&)>& accept;
  Terms& terms = algebra.terms();
  Substitution solution;
};

}  // namespace

bool find_unifier(Algebra& algebra, const std::vector<Comparison>& equations, const Budget& budget,
                  const std::function<bool(const Substitution&)>& accept) {
  return SolutionSearch{algebra, budget, accept}.solve(equations);
}

bool unifiable(Algebra& algebra, TermId left, TermId right, const Budget& budget) {
  return find_unifier(algebra, {{left, right}}, budget, [](const Substitution&) { return true; });
}

}  // namespace sate
