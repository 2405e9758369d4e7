// Puts other terms in the place of some, in the values of a run that is being made easier to read.
#pragma once

#include "sate/hash.hpp"
#include "sate/term.hpp"

namespace sate {

// The results for compound terms join the `replacements`, since values share many of their parts.
inline TermId with_replacements(Terms& terms, TermId term, IdMap<TermId, TermId>& replacements) {
  if (const auto known = replacements.find(term); known != replacements.end()) return known->second;
  if (terms.args(term).empty()) return term;
  const TermId result =
      map_arguments(terms, term, [&](TermId part) { return with_replacements(terms, part, replacements); });
  return replacements[term] = result;
}

}  // namespace sate
