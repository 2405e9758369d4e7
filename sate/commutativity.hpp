// Terms with a commutative constructor at their root, whose first two or three arguments may stand in any
// order. Two of them are equal just if their arguments are, in one of these orders (Baader and Snyder,
// "Unification theory", 2001).
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "sate/term.hpp"

namespace sate {

// For each of the first positions, the one that stands opposite it in another term.
using ArgumentOrder = std::array<std::uint8_t, most_commuting>;

// Those that leave the third position alone come first.
inline constexpr std::array<ArgumentOrder, 6> all_orders{
    {{0, 1, 2}, {1, 0, 2}, {0, 2, 1}, {2, 0, 1}, {1, 2, 0}, {2, 1, 0}}};
inline constexpr ArgumentOrder as_written = all_orders[0];

// The orders that the root of any term allows. The first is `as_written`.
inline std::span<const ArgumentOrder> orders_of(const Terms& terms, TermId term) {
  const std::size_t count = terms.commuting(term);
  return std::span(all_orders)
      .first(count == most_commuting ? all_orders.size() : std::max<std::size_t>(count, 1));
}

constexpr std::size_t opposite(std::size_t position, ArgumentOrder order) {
  return position < order.size() ? order[position] : position;
}

inline TermId reordered(Terms& terms, TermId term, ArgumentOrder order) {
  std::vector<TermId> parts(terms.args(term).size());
  for (std::size_t position = 0; position < parts.size(); ++position)
    parts[position] = terms.arg(term, opposite(position, order));
  return terms.make(terms.head(term), parts);
}

// The one form of a term whose arguments are in normal form.
inline TermId with_sorted_arguments(Terms& terms, TermId term) {
  const std::span<const TermId> given = terms.args(term);
  if (std::ranges::is_sorted(given.first(terms.commuting(term)))) return term;
  std::vector<TermId> parts(given.begin(), given.end());
  std::ranges::sort(std::span(parts).first(terms.commuting(term)));
  return terms.make(terms.head(term), parts);
}

// Whether each argument of `left` agrees with the one of `right` that stands opposite it.
template <class Agree>
bool arguments_agree(const Terms& terms, TermId left, TermId right, ArgumentOrder order, Agree&& agree) {
  const std::span<const TermId> parts = terms.args(left);
  if (parts.size() != terms.args(right).size()) return false;
  for (std::size_t position = 0; position < parts.size(); ++position)
    if (!agree(parts[position], terms.arg(right, opposite(position, order)))) return false;
  return true;
}

// The same for any order that the common root of the two terms allows.
template <class Agree>
bool arguments_agree(const Terms& terms, TermId left, TermId right, Agree&& agree) {
  for (const ArgumentOrder order : orders_of(terms, left))
    if (arguments_agree(terms, left, right, order, agree)) return true;
  return false;
}

}  // namespace sate
