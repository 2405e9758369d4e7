#include "sate/logic/matching.hpp"

#include <algorithm>
#include <tuple>

namespace sate {
namespace {

bool same_root(const Terms& terms, TermId left, TermId right) {
  return terms.head(left) == terms.head(right) && terms.args(left).size() == terms.args(right).size();
}

bool extend_match(const Terms& terms, TermId pattern, TermId term, Substitution& values) {
  if (terms.is_ground(pattern)) return pattern == term;
  if (terms.is_variable(pattern)) {
    const TermId value = values.find(pattern);
    if (value == no_term) values.bind(pattern, term);
    return value == no_term || value == term;
  }
  if (!same_root(terms, pattern, term)) return false;
  for (std::size_t i = 0; i < terms.args(pattern).size(); ++i)
    if (!extend_match(terms, terms.arg(pattern, i), terms.arg(term, i), values)) return false;
  return true;
}

// Prolog puts numbers first, by value, then atoms, then compound terms by arity and name.
auto standard_rank(const Terms& terms, TermId term) {
  const std::string_view name = terms.name(term);
  const bool numeral = name.find_first_not_of("0123456789") == std::string_view::npos;
  return std::tuple(terms.args(term).size(), !numeral, numeral ? name.size() : 0, name);
}

}  // namespace

bool match(const Terms& terms, TermId pattern, TermId term, Substitution& values) {
  const std::size_t before = values.size();
  if (extend_match(terms, pattern, term, values)) return true;
  values.truncate(before);
  return false;
}

bool may_unify(const Terms& terms, TermId left, TermId right) {
  if (left == right || terms.is_variable(left) || terms.is_variable(right)) return true;
  if ((terms.is_ground(left) && terms.is_ground(right)) || !same_root(terms, left, right)) return false;
  return std::ranges::equal(terms.args(left), terms.args(right),
                            [&](TermId one, TermId other) { return may_unify(terms, one, other); });
}

std::size_t occurrences(const Terms& terms, TermId variable, std::span<const TermId> in) {
  std::size_t count = 0;
  for (const TermId term : in)
    if (!terms.is_ground(term) && term >= variable)
      count += term == variable ? 1 : occurrences(terms, variable, terms.args(term));
  return count;
}

std::uint32_t TermOrder::size(TermId term) {
  while (sizes_.size() <= index(term)) {
    std::uint64_t sum = 1;
    for (const TermId argument : terms_.args(static_cast<TermId>(sizes_.size())))
      sum += sizes_[index(argument)];
    sizes_.push_back(static_cast<std::uint32_t>(std::min<std::uint64_t>(sum, UINT32_MAX)));
  }
  return sizes_[index(term)];
}

bool TermOrder::precedes(TermId left, TermId right) {
  if (size(left) != size(right)) return size(left) < size(right);
  const auto left_rank = standard_rank(terms_, left);
  const auto right_rank = standard_rank(terms_, right);
  if (left_rank != right_rank) return left_rank < right_rank;
  const auto [one, other] = std::ranges::mismatch(terms_.args(left), terms_.args(right));
  return one != terms_.args(left).end() && precedes(*one, *other);
}

}  // namespace sate
