// The two terms are walked side by side, and the parts that agree are counted.
#include "engine/diagnosis/likeness.hpp"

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

// A list is taken apart however it is bracketed.
void append_parts(const Terms& terms, TermId list, TermList& parts) {
  if (terms.op(list) != Op::pair) return parts.push_back(list);
  for (const TermId half : terms.args(list)) append_parts(terms, half, parts);
}

TermList flat_parts(const Terms& terms, TermId list) {
  TermList parts;
  append_parts(terms, list, parts);
  return parts;
}

}  // namespace

int likeness(const Theory& theory, TermId awaited, TermId sent) {
  const Terms& terms = theory.terms;
  const bool alike = !terms.args(awaited).empty() && terms.head(awaited) == terms.head(sent);
  if (!alike) return theory.clash(awaited, sent) ? loose_likeness(terms, awaited, sent) - 1 : 1;
  const auto parts_of = [&](TermId term) {
    return terms.op(term) == Op::pair ? flat_parts(terms, term)
                                      : TermList(terms.args(term).begin(), terms.args(term).end());
  };
  const TermList ours = parts_of(awaited);
  const TermList theirs = parts_of(sent);
  int sum = 2;
  for (std::size_t position = 0; position < std::min(ours.size(), theirs.size()); ++position)
    sum += likeness(theory, ours[position], theirs[position]);
  return ours.size() == theirs.size() ? sum : std::max(sum, loose_likeness(terms, awaited, sent)) - 1;
}

}  // namespace sate::causal
