// What invariants mean (section 6.4 of the AVISS report):
//
//   p        the fluent is true        p <=> q   the two fluents are one
//   ~p       the fluent is false       s = t     the two terms are one, wherever they occur
//
// The last two are applied by ordered rewriting: an instance of either side is replaced by the other side if
// that makes the term smaller in TermOrder. So every term has a normal form, even under f(X,Y) = f(Y,X).
#pragma once

#include <optional>
#include <vector>

#include "sate/budget.hpp"
#include "sate/logic/matching.hpp"
#include "sate/problem.hpp"

namespace sate {

class Rewriter {
 public:
  Rewriter(Terms& terms, const std::vector<Invariant>& invariants, const Budget& budget);

  // A fluent that is true or false by an invariant is not rewritten further.
  TermId normal(TermId term);
  TermId instance(TermId pattern, const Substitution& values) {
    return normal(values.apply(terms_, pattern));
  }
  // What the invariants say of a normal fluent. With variables, it is true if some instance may be.
  std::optional<bool> truth(TermId fluent) const;
  // Whether an instance of `pattern` may hold although no fluent of the state matches it as it is written.
  bool may_disguise(TermId pattern) const;
  // Evaluates a formula of comparisons.
  bool holds(const Formula& condition, const Substitution& values);

 private:
  struct Direction {
    TermId from = no_term;
    TermId to = no_term;
  };

  void allow(TermId from, TermId to);
  TermId rewrite_root(TermId term);
  bool may_rewrite(TermId pattern) const;

  Terms& terms_;
  const Budget& budget_;
  TermOrder order_;
  std::vector<TermId> always_;
  std::vector<TermId> never_;
  std::vector<Direction> directions_;
  std::vector<TermId> normal_;           // by term; no_term until known
  mutable std::vector<bool> unsettled_;  // by term: known to have no truth value
};

}  // namespace sate
