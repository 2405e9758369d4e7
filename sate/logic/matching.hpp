// Syntactic matching, and the order on terms.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "sate/term.hpp"

namespace sate {

// Extends `values` so that `pattern` becomes `term`, or leaves it as it was.
bool match(const Terms& terms, TermId pattern, TermId term, Substitution& values);

inline bool matches(const Terms& terms, TermId pattern, TermId term) {
  Substitution values;
  return match(terms, pattern, term, values);
}

// False only if the two have no common instance. Each occurrence of a variable is taken on its own.
bool may_unify(const Terms& terms, TermId left, TermId right);

std::size_t occurrences(const Terms& terms, TermId variable, std::span<const TermId> in);

// Measures terms as trees, which may be exponentially larger than they are in the store.
class TermOrder {
 public:
  explicit TermOrder(const Terms& terms) : terms_(terms) {}

  // The number of symbols; it saturates.
  std::uint32_t size(TermId term);
  // The smaller term comes first, and of two of one size the first in Prolog's standard order. That order
  // alone has infinite descending chains, such as b(c), a(b(c)), a(a(b(c))); this one has none.
  bool precedes(TermId left, TermId right);

 private:
  const Terms& terms_;
  std::vector<std::uint32_t> sizes_;
};

}  // namespace sate
