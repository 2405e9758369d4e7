// Terms with a commutative constructor at their root, for which f(x, y, z) = f(y, x, z). Two of them are
// equal just if their arguments are, in one of two orders (Baader and Snyder, "Unification theory", 2001).
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "sate/term.hpp"

namespace sate {

// The position of the argument that stands opposite this one, if the other term's first two are swapped.
constexpr std::size_t opposite(std::size_t position, bool is_swapped) {
  return is_swapped && position < 2 ? 1 - position : position;
}

inline TermId swapped(Terms& terms, TermId term) {
  std::vector<TermId> parts(terms.args(term).begin(), terms.args(term).end());
  std::swap(parts[0], parts[1]);
  return terms.make(terms.head(term), parts);
}

// Whether each argument of `left` agrees with the one of `right` that stands opposite it.
template <class Agree>
bool arguments_agree(const Terms& terms, TermId left, TermId right, bool is_swapped, Agree&& agree) {
  const std::span<const TermId> parts = terms.args(left);
  if (parts.size() != terms.args(right).size()) return false;
  for (std::size_t position = 0; position < parts.size(); ++position)
    if (!agree(parts[position], terms.arg(right, opposite(position, is_swapped)))) return false;
  return true;
}

// The same for any order that the common root of the two terms allows.
template <class Agree>
bool arguments_agree(const Terms& terms, TermId left, TermId right, Agree&& agree) {
  return arguments_agree(terms, left, right, false, agree) ||
         (terms.commutes(left) && arguments_agree(terms, left, right, true, agree));
}

}  // namespace sate
