// The two terms are walked side by side, and the parts that agree are counted.
#include "engine/diagnosis/likeness.hpp"

#include <algorithm>

namespace sate::causal {
namespace {

TermList leaves_of(const Terms& terms, TermId term) {
  return filtered(subterms_of(terms, {term}), [&](TermId part) { return terms.args(part).empty(); });
}

// For terms that cannot be aligned: half a point for each leaf that they share.
int loose_likeness(const Terms& terms, TermId awaited, TermId sent) {
  const TermList held = leaves_of(terms, sent);
  const auto is_held = [&](TermId leaf) { return contains(held, leaf); };
  return static_cast<int>(std::ranges::count_if(leaves_of(terms, awaited), is_held)) / 2;
}

// The arguments of a term. A list is taken apart however it is bracketed.
TermList aligned_parts(const Theory& theory, TermId term) {
  const std::span<const TermId> arguments = theory.terms.args(term);
  return theory.terms.op(term) == Op::pair ? flattened(theory.terms, term)
                                           : TermList(arguments.begin(), arguments.end());
}

}  // namespace

int likeness(const Theory& theory, TermId awaited, TermId sent) {
  const Terms& terms = theory.terms;
  const bool alike = !terms.args(awaited).empty() && terms.head(awaited) == terms.head(sent);
  if (!alike) return theory.clash(awaited, sent) ? loose_likeness(terms, awaited, sent) - 1 : 1;
  const TermList ours = aligned_parts(theory, awaited);
  const TermList theirs = aligned_parts(theory, sent);
  int sum = 2;
  for (std::size_t position = 0; position < std::min(ours.size(), theirs.size()); ++position)
    sum += likeness(theory, ours[position], theirs[position]);
  return ours.size() == theirs.size() ? sum : std::max(sum, loose_likeness(terms, awaited, sent)) - 1;
}

}  // namespace sate::causal
