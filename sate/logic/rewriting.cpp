#include "sate/logic/rewriting.hpp"

#include <algorithm>

#include "sate/subterms.hpp"

namespace sate {

Rewriter::Rewriter(Terms& terms, const std::vector<Invariant>& invariants, const Budget& budget)
    : terms_(terms), budget_(budget), order_(terms) {
  for (const Invariant& invariant : invariants) {
    budget.poll();
    if (invariant.right == no_term) continue;
    allow(invariant.left, invariant.right);
    allow(invariant.right, invariant.left);
  }
  // A truth value that is given for one spelling of a fluent holds for its normal form too.
  std::vector<TermId> always;
  std::vector<TermId> never;
  for (const Invariant& invariant : invariants) {
    if (invariant.right != no_term) continue;
    std::vector<TermId>& fluents = invariant.kind == Invariant::Kind::always ? always : never;
    fluents.push_back(invariant.left);
    if (normal(invariant.left) != invariant.left) fluents.push_back(normal(invariant.left));
  }
  always_ = std::move(always);
  never_ = std::move(never);
  normal_.clear();
  unsettled_.clear();
}

// Keeps a direction unless it would invent a value, or can only make terms larger.
void Rewriter::allow(TermId from, TermId to) {
  const std::vector<TermId> variables = variables_of(terms_, {from});
  if (variables_of(terms_, {from, to}) != variables) return;
  const bool drops_a_copy = std::ranges::any_of(variables, [&](TermId variable) {
    return occurrences(terms_, variable, {&to, 1}) < occurrences(terms_, variable, {&from, 1});
  });
  if (variables.empty() ? order_.precedes(to, from) : drops_a_copy || order_.size(to) <= order_.size(from))
    directions_.push_back({from, to});
}

TermId Rewriter::rewrite_root(TermId term) {
  for (const Direction& direction : directions_) {
    Substitution values;
    if (!match(terms_, direction.from, term, values)) continue;
    const TermId result = values.apply(terms_, direction.to);
    if (order_.precedes(result, term) && !(terms_.is_ground(term) && truth(term))) return result;
  }
  return term;
}

TermId Rewriter::normal(TermId term) {
  if (directions_.empty()) return term;
  if (index(term) < normal_.size() && normal_[index(term)] != no_term) return normal_[index(term)];
  TermId result = term;
  for (TermId before = no_term; result != before;) {
    budget_.poll();
    const auto is_normal = [&](TermId argument) { return normal(argument) == argument; };
    if (!std::ranges::all_of(terms_.args(result), is_normal))
      result = map_arguments(terms_, result, [&](TermId argument) { return normal(argument); });
    before = result;
    result = rewrite_root(result);
  }
  if (normal_.size() <= index(term)) normal_.resize(2 * terms_.size(), no_term);
  return normal_[index(term)] = result;
}

std::optional<bool> Rewriter::truth(TermId fluent) const {
  if (index(fluent) < unsettled_.size() && unsettled_[index(fluent)]) return std::nullopt;
  const auto covers = [&](TermId pattern) {
    return terms_.is_ground(fluent) ? matches(terms_, pattern, fluent) : may_unify(terms_, pattern, fluent);
  };
  if (terms_.is_ground(fluent) && std::ranges::any_of(never_, covers)) return false;
  if (std::ranges::any_of(always_, covers)) return true;
  if (unsettled_.size() <= index(fluent)) unsettled_.resize(2 * terms_.size());
  unsettled_[index(fluent)] = true;
  return std::nullopt;
}

bool Rewriter::may_rewrite(TermId pattern) const {
  if (terms_.is_variable(pattern)) return false;
  const auto applies = [&](const Direction& direction) { return may_unify(terms_, direction.from, pattern); };
  return std::ranges::any_of(directions_, applies) ||
         std::ranges::any_of(terms_.args(pattern), [&](TermId part) { return may_rewrite(part); });
}

bool Rewriter::may_disguise(TermId pattern) const {
  return (!directions_.empty() && may_rewrite(pattern)) ||
         std::ranges::any_of(always_, [&](TermId fluent) { return may_unify(terms_, fluent, pattern); });
}

bool Rewriter::holds(const Formula& condition, const Substitution& values) {
  const auto part_holds = [&](const Formula& part) { return holds(part, values); };
  if (condition.kind == Formula::Kind::all) return std::ranges::all_of(condition.parts, part_holds);
  if (condition.kind == Formula::Kind::any) return std::ranges::any_of(condition.parts, part_holds);
  const TermId left = instance(condition.left, values);
  const TermId right = instance(condition.right, values);
  const bool equal = terms_.is_ground(left)    ? matches(terms_, right, left)
                     : terms_.is_ground(right) ? matches(terms_, left, right)
                                               : may_unify(terms_, left, right);
  return equal == (condition.kind == Formula::Kind::equal);
}

}  // namespace sate
