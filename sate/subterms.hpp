// Questions about what is inside a term.
#pragma once

#include <span>
#include <vector>

#include "sate/hash.hpp"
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

// Whether the term itself, or one below it, passes the test.
template <class Test>
bool has_subterm(const Terms& terms, TermId term, const Test& passes) {
  return passes(term) ||
         std::ranges::any_of(terms.args(term), [&](TermId part) { return has_subterm(terms, part, passes); });
}

template <class Test>
bool has_variable(const Terms& terms, TermId term, const Test& passes) {
  if (terms.is_variable(term)) return passes(term);
  for (const TermId argument : terms.args(term))
    if (!terms.is_ground(argument) && has_variable(terms, argument, passes)) return true;
  return false;
}

inline bool mentions_any(const Terms& terms, TermId term, std::span<const TermId> variables) {
  return has_variable(terms, term, [variables](TermId variable) { return contains(variables, variable); });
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

// Whether the arguments of the term are distinct variables, as in f(X,Y) but not in f(X,X) or f(X,g(Y)).
inline bool is_on_distinct_variables(const Terms& terms, TermId term) {
  return std::ranges::equal(terms.args(term), variables_of(terms, {term}));
}

// The terms `among` and all below them, each once, parents first and from left to right.
std::vector<TermId> subterms_of(const Terms& terms, const std::vector<TermId>& among);
// Those of them that have this operator at their root.
std::vector<TermId> subterms_with(const Terms& terms, Op op, const std::vector<TermId>& among);

// The operands of nested pairs, or of nested sums, however they are bracketed.
std::vector<TermId> flattened(const Terms& terms, TermId term, Op op = Op::pair);

// The results for compound terms join the `replacements`, since terms often share many of their parts.
TermId with_replacements(Terms& terms, TermId term, IdMap<TermId, TermId>& replacements);

// Two terms that differ only in the names of their variables give the same result.
TermId with_numbered_variables(Terms& terms, TermId term);

// The instance of the term under `values`. A variable that has no value there gets `make(variable)` first.
template <class Make>
TermId full_instance(Terms& terms, TermId term, Substitution& values, Make make) {
  for (const TermId variable : variables_of(terms, {term}))
    if (values.find(variable) == no_term) values.bind(variable, make(variable));
  return values.apply(terms, term);
}

}  // namespace sate
