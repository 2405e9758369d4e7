// What the intruder can take out of a term with variables, by the deconstructions of the signature. With the
// rule adec(aenc(m, pk(k)), k) -> m:
//
//   the term            part   needs   narrowing
//   aenc(N, pk(skb))    N      skb
//   aenc(N, P)          N      K       P = pk(K), for a new variable K
//   aenc(N, h(a))       has no opening
//
// Whatever values the variables have, a deconstruction applies to the value of the term exactly if the
// narrowing of its opening can be satisfied. The new variables belong to the term and the deconstruction, so
// asking twice gives the same ones. That is enough, since the intruder never needs to open one message twice
// in the same way.
#pragma once

#include <vector>

#include "sate/term.hpp"

namespace sate {

struct Opening {
  TermId part = no_term;  // a subterm of the term, or a new variable
  std::vector<TermId> needs;
  std::vector<Comparison> narrowing;
  std::size_t deconstruction = 0;
};

// The term must be in normal form. The terms of an opening need not be: a need may be inv(inv(k)).
std::vector<Opening> openings_of(Terms& terms, TermId term);

}  // namespace sate
