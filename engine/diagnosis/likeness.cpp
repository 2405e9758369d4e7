// The two terms are walked side by side, and the parts that agree are counted.
#include "engine/diagnosis/likeness.hpp"

#include <algorithm>

namespace sate::causal {
namespace {

TermList leaves_of(const Terms& terms, TermId term) {
  TermList leaves;
  for_each_subterm(terms, term, [&](TermId part) {
    if (terms.args(part).empty()) add_once(leaves, part);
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

// The arguments of a term. A list is taken apart however it is bracketed.
TermList aligned_parts(const Theory& theory, TermId term) {
  const std::span<const TermId> arguments = theory.terms.args(term);
  if (theory.terms.op(term) != Op::pair) return {arguments.begin(), arguments.end()};
  TermList parts;
  walk(theory.terms, term, [&](TermId part) {
    const bool is_list = theory.terms.op(part) == Op::pair;
    if (!is_list) parts.push_back(part);
    return is_list;
  });
  return parts;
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
