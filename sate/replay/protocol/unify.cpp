// A backtracking search. A sum or a power is solved for a variable that takes anything, if it has one;
// otherwise one of its open factors must cancel against another.
#include "sate/replay/protocol/unify.hpp"

#include <algorithm>
#include <array>
#include <optional>

namespace sate {
namespace {

class SolutionSearch {
 public:
  using Equations = std::vector<Comparison>;  // solved from the back

  SolutionSearch(Algebra& algebra, const Budget& budget,
                 const std::function<bool(const Substitution&)>& accept)
      : algebra_(algebra), terms_(algebra.terms()), budget_(budget), accept_(accept) {}

  bool solve(Equations open) {
    budget_.poll();
    while (!open.empty()) {
      const TermId left = algebra_.value(open.back().left, solution_);
      const TermId right = algebra_.value(open.back().right, solution_);
      open.pop_back();
      if (left == right) continue;
      if (terms_.is_ground(left) && terms_.is_ground(right)) return false;
      return solve_one(left, right, open);
    }
    const auto well_typed = [&](const auto& entry) {
      return algebra_.has_type(entry.second, terms_.type(entry.first));
    };
    return std::ranges::all_of(solution_, well_typed) && accept_(solution_);
  }

 private:
  bool solve_with(Equations open, std::initializer_list<Comparison> more) {
    open.insert(open.end(), more);
    return solve(std::move(open));
  }

  bool solve_one(TermId left, TermId right, const Equations& rest) {
    const auto either_is = [&](Op op) { return terms_.op(left) == op || terms_.op(right) == op; };
    if (const std::optional<Comparison> change = change_of_variable(left, right)) {
      Equations again = rest;
      again.push_back({left, right});
      return bind(change->left, change->right, again);
    }
    if (either_is(Op::xor_)) return solve_sum(algebra_.sum(std::array{left, right}), rest);
    if (absorbs(right) || (terms_.is_variable(right) && !terms_.is_variable(left))) std::swap(left, right);
    if (either_is(Op::exp)) return solve_powers(left, right, rest);
    if (terms_.is_variable(left)) {
      const bool into_key = !absorbs(left) && terms_.op(right) == Op::inv && absorbs(terms_.arg(right, 0));
      return into_key ? bind(terms_.arg(right, 0), algebra_.inverse(left), rest) : bind(left, right, rest);
    }
    if (terms_.op(left) != terms_.op(right) && either_is(Op::inv)) {
      if (terms_.op(right) == Op::inv) std::swap(left, right);
      return is_flexible(terms_.arg(left, 0)) &&
             solve_with(rest, {{terms_.arg(left, 0), algebra_.inverse(right)}});
    }
    if (terms_.head(left) != terms_.head(right) || terms_.args(left).empty() ||
        terms_.args(left).size() != terms_.args(right).size())
      return false;
    if (algebra_.untyped() && terms_.op(left) == Op::pair)
      return solve_prefix(left, right, rest) || solve_prefix(right, left, rest) ||
             solve_arguments(left, right, rest);
    return solve_arguments(left, right, rest);
  }

  // If X takes anything and occurs once, then inv(X), xor(X,t) and exp(X,t) take anything too. So X gets the
  // value that turns the term into a new variable, which loses no solution.
  std::optional<Comparison> change_of_variable(TermId left, TermId right) {
    std::vector<TermId> subterms;
    for (const TermId side : {left, right})
      for_each_subterm(terms_, side, [&](TermId part) { subterms.push_back(part); });
    const auto is_algebraic = [&](TermId term) {
      return terms_.op(term) == Op::xor_ || terms_.op(term) == Op::exp;
    };
    if (std::ranges::none_of(subterms, is_algebraic)) return std::nullopt;
    for (const TermId term : subterms) {
      if (!is_algebraic(term) && terms_.op(term) != Op::inv) continue;
      const std::span<const TermId> parts = terms_.args(term);
      for (const TermId part : terms_.op(term) == Op::xor_ ? parts : parts.first(1)) {
        if (!absorbs(part) || std::ranges::count(subterms, part) > 1) continue;
        const TermId whole = terms_.variable(std::string(terms_.name(part)) + "#", terms_.type(part));
        if (terms_.op(term) == Op::inv) return Comparison{part, algebra_.inverse(whole)};
        if (terms_.op(term) == Op::xor_) return Comparison{part, algebra_.sum(std::array{whole, term, part})};
        return Comparison{part, algebra_.raised(whole, std::array{algebra_.inverse(parts[1])})};
      }
    }
    return std::nullopt;
  }

  bool solve_arguments(TermId left, TermId right, Equations open) {
    for (std::size_t position = terms_.args(left).size(); position-- > 0;)
      open.push_back({terms_.arg(left, position), terms_.arg(right, position)});
    return solve(std::move(open));
  }

  // The first component of `left` takes several components of `right`.
  bool solve_prefix(TermId left, TermId right, const Equations& rest) {
    if (!is_flexible(terms_.arg(left, 0))) return false;
    const std::vector<TermId> components = algebra_.components(right);
    const std::span<const TermId> parts = components;
    for (std::size_t cut = 2; cut < parts.size(); ++cut)
      if (solve_with(rest, {{terms_.arg(left, 1), algebra_.concatenation(parts.subspan(cut))},
                            {terms_.arg(left, 0), algebra_.concatenation(parts.first(cut))}}))
        return true;
    return false;
  }

  bool solve_sum(TermId sum, const Equations& rest) {
    const std::vector<TermId> factors = algebra_.factors(sum);
    for (const TermId factor : factors) {
      if (!absorbs(factor)) continue;
      const TermId others = algebra_.sum(std::array{sum, factor});
      if (!occurs(terms_, factor, others)) return bind(factor, others, rest);
    }
    const auto open = std::ranges::find_if(
        factors, [&](TermId factor) { return !terms_.is_ground(factor) && !absorbs(factor); });
    return open != factors.end() && std::ranges::any_of(factors, [&](TermId other) {
             return other != *open && solve_with(rest, {{sum, xor_zero}, {*open, other}});
           });
  }

  bool solve_powers(TermId left, TermId right, const Equations& rest) {
    Algebra::Power from = algebra_.power(left);
    Algebra::Power to = algebra_.power(right);
    if (absorbs(to.base)) std::swap(from, to);
    const std::vector<TermId> missing = algebra_.quotient(to, from);
    if (missing.empty()) return solve_with(rest, {{from.base, to.base}});
    const TermId raised = algebra_.raised(to.base, missing);
    if (absorbs(from.base) && !occurs(terms_, from.base, raised)) return bind(from.base, raised, rest);
    const auto open = std::ranges::find_if(missing, [&](TermId part) { return !terms_.is_ground(part); });
    return open != missing.end() && std::ranges::any_of(missing, [&](TermId other) {
             return other != *open && solve_with(rest, {{left, right}, {*open, algebra_.inverse(other)}});
           });
  }

  bool bind(TermId variable, TermId value, const Equations& rest) {
    if (occurs(terms_, variable, value)) return false;
    Substitution step;
    step.bind(variable, value);
    Substitution extended = step;
    for (const auto& [bound, old] : solution_) extended.bind(bound, algebra_.value(old, step));
    std::swap(solution_, extended);
    const bool accepted = solve(rest);
    std::swap(solution_, extended);
    return accepted;
  }

  bool absorbs(TermId term) const {
    return terms_.is_variable(term) && algebra_.takes_anything(terms_.type(term));
  }

  // Whether a substitution can change the term's root.
  bool is_flexible(TermId term) const {
    const Op op = terms_.op(term);
    return !terms_.is_ground(term) &&
           (op == Op::variable || op == Op::xor_ || op == Op::exp || op == Op::inv);
  }

  Algebra& algebra_;
  Terms& terms_;
  const Budget& budget_;
  const std::function<bool(const Substitution&)>& accept_;
  Substitution solution_;
};

}  // namespace

bool find_unifier(Algebra& algebra, const std::vector<Comparison>& equations, const Budget& budget,
                  const std::function<bool(const Substitution&)>& accept) {
  return SolutionSearch(algebra, budget, accept).solve(equations);
}

bool unifiable(Algebra& algebra, TermId left, TermId right, const Budget& budget) {
  return find_unifier(algebra, {{left, right}}, budget, [](const Substitution&) { return true; });
}

}  // namespace sate
