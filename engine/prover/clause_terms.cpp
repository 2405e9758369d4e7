// Every name here has a character that no language allows, so none can be the user's.
#include "engine/prover/clause_terms.hpp"

#include <algorithm>

#include "sate/format.hpp"
#include "sate/query.hpp"

namespace sate::prover {

ClauseSymbols::ClauseSymbols(Terms& terms)
    : tuple(terms.symbol("#tuple")),
      power0(terms.symbol("#power0")),
      power1(terms.symbol("#power1")),
      power2(terms.symbol("#power2")),
      power3(terms.symbol("#power3")),
      both(terms.symbol("#both")),
      equal(terms.symbol("#equal")),
      inverse(terms.symbol("#inverse")),
      raise(terms.symbol("#raise")),
      raise_any(terms.symbol("#raise_any")),
      member(terms.symbol("#member")),
      masked(terms.symbol("#masked")),
      known(known_predicate(terms)),
      no_tag(terms.constant("#no_tag", terms.constant("#tag"))),
      tag_sort(terms.constant("#tag")),
      session_sort(terms.constant("#session")),
      set_sort(terms.constant("#set")),
      wildcard_sort(terms.constant("#wildcard")) {
  declare(terms, Constructor{.head = both, .arity = 2, .is_public = false, .commuting = 2});
}

TermId ClauseTerms::variable(std::size_t number, TermId sort, bool is_primed) {
  const std::uint64_t key = key_of(2 * number + (is_primed ? 1 : 0), sort);
  if (const auto known = variables_.find(key); known != variables_.end()) return known->second;
  return variables_[key] = terms.variable(formatted("?{}{}", number, is_primed ? "'" : ""), sort);
}

TermId ClauseTerms::new_variable(TermId sort) {
  return terms.variable(formatted("?n{}", ++new_variables_), sort);
}

TermId ClauseTerms::wildcard(std::size_t number) {
  return terms.constant(formatted("#_{}", number), words.wildcard_sort);
}

void ClauseTerms::mark(TermId term, Bindings& marks) const {
  if (terms.is_ground(term) || marks.value(term) != no_term) return;
  marks.bind(term, term);
  for (const TermId part : terms.args(term)) mark(part, marks);
}

TermList ClauseTerms::variables_in(std::initializer_list<TermId> among) {
  seen_.truncate(0);
  for (const TermId term : among) mark(term, seen_);
  return filtered(seen_.bound(), [&](TermId part) { return terms.is_variable(part); });
}

Symbol ClauseTerms::atom_symbol(const std::string& name, TermId type) {
  const Symbol symbol = terms.symbol("#" + name);
  atom_sorts_.resize(std::max(atom_sorts_.size(), index(symbol) + 1));
  atom_sorts_[index(symbol)] = sort_for(type);
  return symbol;
}

TermId ClauseTerms::make(Symbol head, std::span<const TermId> parts) {
  TermId made = head == sym::xor_ || (head == sym::pair && theory.untyped) ? theory.combined(head, parts)
                                                                           : terms.make(head, parts);
  if (terms.commutes(made) && head == terms.head(made)) made = theory.combined(head, parts);
  const bool has_root = head == words.power0 || head == words.power1 || head == words.power2;
  const auto has_void = [&](std::span<const TermId> some) {
    return !void_.empty() && std::ranges::any_of(some, [&](TermId part) { return is_void(part); });
  };
  if ((has_root && is_power(parts[0])) || (head == sym::inv && terms.op(parts[0]) == Op::inv) ||
      (head != sym::xor_ && has_void(parts)) || (terms.op(made) == Op::xor_ && has_void(terms.args(made)))) {
    void_.resize(std::max(void_.size(), terms.size()));
    void_[index(made)] = true;
  }
  return made;
}

bool ClauseTerms::is_power(TermId term) const {
  const Symbol head = terms.head(term);
  return head == words.power0 || head == words.power1 || head == words.power2 || head == words.power3;
}

}  // namespace sate::prover
