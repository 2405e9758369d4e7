// The linear equations as clauses, for one factor f at a time. With has(X) for "f is a factor of X's value":
//
//   [X + Y + f + g = 0]  ->  has(X) + has(Y) + 1 + is(g) = 0 (mod 2),   is(g) -> [g = f]
//
// A lemma rules out one chain of equations that leaves f over, and the chains can be exponentially many.
// These clauses rule out all of them.
#pragma once

#include "encodings/causal/values.hpp"

namespace sate::causal {

class Projections {
 public:
  Projections(const Theory& theory, Equations& equations, Values& values, Graph& graph)
      : theory_(theory), equations_(equations), values_(values), graph_(graph) {}

  // Counts a model in which the factor was left over, and writes its clauses once that has happened often.
  void blame(TermId factor);

 private:
  Lit share(TermId summand, TermId factor);
  Lit parity(Lit one, Lit other);

  const Theory& theory_;
  Equations& equations_;
  Values& values_;
  Graph& graph_;
  IdMap<TermId, unsigned> blamed_;
  IdMap<std::uint64_t, Lit> shares_;
  IdMap<std::uint64_t, Lit> parities_;
};

}  // namespace sate::causal
