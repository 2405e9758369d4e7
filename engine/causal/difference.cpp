// The two terms are walked side by side. The parts that agree are counted, and the first pair that does not
// is kept.
#include "engine/causal/difference.hpp"

#include <algorithm>

namespace sate::causal {
namespace {

TermList leaves_of(const Terms& terms, TermId term) {
  TermList leaves;
  walk(terms, term, [&](TermId part) {
    if (terms.args(part).empty()) add_once(leaves, part);
    return true;
  });
  return leaves;
}

// For terms that cannot be aligned: half a point for each leaf that they share.
int loose_likeness(const Terms& terms, TermId awaited, TermId sent) {
  const TermList held = leaves_of(terms, sent);
  return static_cast<int>(std::ranges::count_if(leaves_of(terms, awaited),
                                                [&](TermId leaf) { return contains(held, leaf); })) /
         2;
}

TermList aligned_parts(const Theory& theory, TermId term) {
  if (theory.terms.op(term) == Op::pair) return theory.spine(term);
  return {theory.terms.args(term).begin(), theory.terms.args(term).end()};
}

}  // namespace

Difference difference(const Theory& theory, TermId awaited, TermId sent) {
  const Terms& terms = theory.terms;
  const bool clash = theory.clash(awaited, sent);
  const bool alike = !terms.args(awaited).empty() && terms.head(awaited) == terms.head(sent);
  if (!alike)
    return clash ? Difference{awaited, sent, loose_likeness(terms, awaited, sent) - 1}
                 : Difference{.likeness = 1};
  const TermList ours = aligned_parts(theory, awaited);
  const TermList theirs = aligned_parts(theory, sent);
  Difference whole{.likeness = 2};
  for (std::size_t position = 0; position < std::min(ours.size(), theirs.size()); ++position) {
    const Difference part = difference(theory, ours[position], theirs[position]);
    whole.likeness += part.likeness;
    if (clash && whole.awaited == no_term) whole = {part.awaited, part.sent, whole.likeness};
  }
  if (clash && (ours.size() != theirs.size() || whole.awaited == no_term))
    return {awaited, sent, std::max(whole.likeness, loose_likeness(terms, awaited, sent)) - 1};
  return whole;
}

}  // namespace sate::causal
