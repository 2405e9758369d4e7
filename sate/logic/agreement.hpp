// The quick test of whether two facts may be the same, by the constants that they have as arguments.
#pragma once

#include <algorithm>

#include "sate/term.hpp"

namespace sate {

// False only if no values and no equations make the two equal: their predicates differ, or one has a constant
// where the other has a different ground term. They need not be in normal form, so inv(inv(k)) may be k.
//
// On state facts this tells whether a transition may follow another. The first one leaves state(1,X,n), so
// the second may ask for state(1,a,N), but not for state(2,X,N).
inline bool may_agree(const Terms& terms, TermId fact, TermId other) {
  const auto differs_from = [&](TermId constant, TermId term) {
    const Op op = terms.op(term);
    return terms.op(constant) == Op::constant && terms.is_ground(term) && op != Op::inv && op != Op::xor_ &&
           op != Op::exp;
  };
  return terms.head(fact) == terms.head(other) &&
         std::ranges::equal(terms.args(fact), terms.args(other), [&](TermId left, TermId right) {
           return left == right || !(differs_from(left, right) || differs_from(right, left));
         });
}

}  // namespace sate
