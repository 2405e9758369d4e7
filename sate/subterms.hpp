// Questions about what is inside a term.
#pragma once

#include <span>
#include <vector>

#include "sate/lists.hpp"
#include "sate/term.hpp"

namespace sate {

// Calls `visit` on `term` and on all below it, parents first. It returns whether to go deeper.
template <class Visit>
void walk(const Terms& terms, TermId term, Visit&& visit) {
  if (!visit(term)) return;
  for (const TermId argument : terms.args(term)) walk(terms, argument, visit);
}

template <class Visit>
void for_each_subterm(const Terms& terms, TermId term, Visit&& visit) {
  walk(terms, term, [&](TermId part) {
    visit(part);
    return true;
  });
}

inline bool mentions_any(const Terms& terms, TermId term, std::span<const TermId> variables) {
  if (terms.is_ground(term)) return false;
  if (terms.is_variable(term)) return contains(variables, term);
  for (const TermId argument : terms.args(term))
    if (mentions_any(terms, argument, variables)) return true;
  return false;
}

inline bool occurs(const Terms& terms, TermId variable, TermId term) {
  return mentions_any(terms, term, {&variable, 1});
}

// `found`, and then the other variables of `among`, from left to right.
inline std::vector<TermId> variables_of(const Terms& terms, const std::vector<TermId>& among,
                                        std::vector<TermId> found = {}) {
  for (const TermId term : among) terms.collect_variables(term, found);
  return found;
}

}  // namespace sate
