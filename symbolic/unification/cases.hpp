// The case distinctions that unification modulo xor and modulo associative pairs rests on (Baader and Snyder,
// "Unification theory", 2001). The formula, the negated tests, the backward search and the prover each go
// through the cases in a way of their own, but they all take them from here.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "sate/protocol.hpp"
#include "symbolic/unification/theory.hpp"

namespace sate::symbolic {

// One case of an equation: a part of each side is equal, and so is what remains.
struct Split {
  Comparison parts;
  Comparison rests;
};

// The ways in which a sum can be zero because one of its factors cancels against another. In
// h(U) + h(a) + h(V) + h(b), the factor h(U) equals one of the other three, and the remaining two are zero.
//
// That misses solutions if the value of an open factor can cancel the chosen one, as X = h(a) + h(b) does in
// X + h(a) + h(b). But no value has a factor with the value itself inside. So in X + h(X) + h(a), the factor
// h(X) needs a written partner, and such a factor is chosen if there is one.
struct Pairing {
  // The sum is not zero as it is written. Without `is_open`, each factor is taken to stay one factor.
  Pairing(
      Theory& algebra, TermId whole,
      const std::function<bool(TermId)>& is_open = [](TermId) { return false; });

  Split with(TermId partner) const {
    return {{factor, partner}, {theory->sum(std::array{sum, factor, partner}), xor_zero}};
  }

  Theory* theory;
  TermId sum;
  TermId factor = no_term;
  TermList partners;
  bool is_complete = false;  // every solution has one of the partners
};

// Levi's lemma: where two lists are equal, their first parts are equal, or one of them goes on where the
// other ends. So X.b = a.Y holds if X = a and b = Y, or if X = a.Z and Z.b = Y for some Z. The same goes for
// the last parts.
class ListEnds {
 public:
  enum class End : std::uint8_t { first, last };

  // Each list has at least two parts.
  ListEnds(Theory& theory, const TermList& left, const TermList& right, End end);

  // The part at that end of the left list (0) or of the right one (1).
  TermId part(std::size_t side) const { return parts_[side]; }
  Split equal() const { return {{parts_[0], parts_[1]}, {rests_[0], rests_[1]}}; }
  // The case that the part of this side is the longer one. `beyond` is a new variable.
  Split longer(std::size_t side, TermId beyond) const;

 private:
  Theory& theory_;
  End end_;
  std::array<TermId, 2> parts_{};
  std::array<TermId, 2> rests_{};
};

// The cases of two lists that need no new variable: the first parts are equal, or an open one takes several
// whole parts of the other side. For X.Y = a.b.c these are X = a and X = a.b.
std::vector<Split> whole_splits(Theory& theory, TermId left, TermId right);

}  // namespace sate::symbolic
