// The orders by which completion (completion.hpp) turns an equation into a rule. Rewriting ends if each rule
// goes down in one such order (Baader and Nipkow, "Term rewriting and all that", 1998, chapter 5).
//
// Which direction gives finitely many variants depends on the equation:
//
//   hmac(k, m) = h((k, h((k, m))))                        needs `as_written`, since it makes a term larger
//   com(y, td(t), fake(x, y, t, r)) = com(x, td(t), r)    needs `by_size`, since y is not above x
#pragma once

#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "sate/protocol.hpp"

namespace sate::proverif {

class ReductionOrder {
 public:
  enum class Kind : std::uint8_t {
    // The lexicographic path order, in which the root of an equation's left side is above the symbols of its
    // right side. ProVerif too reads an equation from left to right where it can.
    as_written,
    by_size,  // and for equal sizes, by the symbols at the roots
  };

  ReductionOrder(Kind kind, const Terms& terms, const std::vector<Comparison>& equations);

  // Whether every instance of `left` is above the same instance of `right`, with the arguments of a
  // commutative constructor in any order.
  bool is_above(TermId left, TermId right) const;

 private:
  std::pair<unsigned, std::int64_t> rank_of(TermId term) const;
  bool is_above_in_paths(TermId left, TermId right) const;
  bool is_above_in_size(TermId left, TermId right) const;

  Kind kind_;
  const Terms& terms_;
  std::map<Symbol, unsigned> levels_;  // of the symbols in the equations, from 1
  mutable std::map<std::pair<TermId, TermId>, bool> compared_;
};

}  // namespace sate::proverif
