#include "frontend/proverif/translation/reduction_order.hpp"

#include <algorithm>

#include "sate/subterms.hpp"

namespace sate::proverif {

// A chain of definitions is no longer than the list. Where they go round in a circle, any levels will do.
ReductionOrder::ReductionOrder(Kind kind, const Terms& terms, const std::vector<Comparison>& equations)
    : kind_(kind), terms_(terms) {
  for (const auto [left, right] : equations)
    for (const TermId part : subterms_of(terms, {left, right}))
      if (!terms.is_variable(part)) levels_[terms.head(part)] = 1;
  for (std::size_t round = 0; kind == Kind::as_written && round < equations.size(); ++round)
    for (const auto [left, right] : equations)
      for (const TermId part : subterms_of(terms, {right})) {
        if (terms.is_variable(left) || terms.is_variable(part) || terms.head(part) == terms.head(left))
          continue;
        unsigned& level = levels_.at(terms.head(left));
        level = std::max(level, levels_.at(terms.head(part)) + 1);
      }
}

// Completion makes constructors of its own, and rewrites to them. So they are below all symbols of the
// file, and a newer one is below an older one.
std::pair<unsigned, std::int64_t> ReductionOrder::rank_of(TermId term) const {
  const Symbol head = terms_.head(term);
  const auto position = static_cast<std::int64_t>(index(head));
  return levels_.contains(head) ? std::pair(levels_.at(head), position) : std::pair(0U, -position);
}

bool ReductionOrder::is_above(TermId left, TermId right) const {
  if (left == right || terms_.is_variable(left)) return false;
  if (const auto known = compared_.find({left, right}); known != compared_.end()) return known->second;
  const bool above =
      kind_ == Kind::as_written ? is_above_in_paths(left, right) : is_above_in_size(left, right);
  return compared_[{left, right}] = above;
}

bool ReductionOrder::is_above_in_paths(TermId left, TermId right) const {
  const std::span<const TermId> ours = terms_.args(left);
  const std::span<const TermId> theirs = terms_.args(right);
  if (std::ranges::any_of(ours, [&](TermId part) { return part == right || is_above(part, right); }))
    return true;
  if (terms_.is_variable(right) ||
      !std::ranges::all_of(theirs, [&](TermId part) { return is_above(left, part); }))
    return false;
  if (terms_.head(left) != terms_.head(right)) return rank_of(left) > rank_of(right);
  const auto [first, second] = std::ranges::mismatch(ours, theirs);
  return !terms_.commutes(left) && first != ours.end() && second != theirs.end() && is_above(*first, *second);
}

// A constructor of the completion that only groups the arguments of a commutative one does not count.
bool ReductionOrder::is_above_in_size(TermId left, TermId right) const {
  std::map<TermId, int> surplus;  // of each variable; no_term counts all symbols
  for (const auto& [side, weight] : {std::pair(left, 1), {right, -1}})
    for_each_subterm(terms_, side, [&, step = weight](TermId part) {
      if (terms_.is_variable(part) || terms_.commutes(part) || levels_.contains(terms_.head(part)))
        surplus[no_term] += step;
      if (terms_.is_variable(part)) surplus[part] += step;
    });
  if (std::ranges::any_of(surplus, [](const auto& entry) { return entry.second < 0; })) return false;
  return surplus[no_term] > 0 || (!terms_.is_variable(right) && rank_of(left) > rank_of(right));
}

}  // namespace sate::proverif
