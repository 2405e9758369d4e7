// Equal terms of a clause get the same variable, so the old clause is an instance of the new one.
#include "engine/prover/widening.hpp"

#include <algorithm>

namespace sate::prover {

TermId Widening::variable_for(TermId term) {
  const auto [entry, is_new] = variables_.try_emplace(term);
  if (is_new) entry.value() = store_.new_variable(store_.sort_of(term));
  return entry->second;
}

bool Widening::has_head(TermId term, Symbol head) {
  if (terms_.args(term).empty()) return false;
  if (const auto known = has_head_.find(key_of(term, head)); known != has_head_.end()) return known->second;
  store_.effort.spend();
  const bool found = std::ranges::any_of(
      terms_.args(term), [&](TermId part) { return terms_.head(part) == head || has_head(part, head); });
  return has_head_[key_of(term, head)] = found;
}

bool Widening::has_nested_value(TermId term) {
  if (terms_.depth(term) < 2) return false;
  if (index(term) >= has_nested_value_.size()) has_nested_value_.resize(2 * terms_.size());
  if (const std::optional<bool> known = has_nested_value_[index(term)]) return *known;
  const bool found =
      std::ranges::any_of(terms_.args(term), [&](TermId part) { return has_nested_value(part); }) ||
      (store_.is_fresh_value(term) && has_head(term, terms_.head(term)));
  has_nested_value_[index(term)] = found;
  return found;
}

TermId Widening::without_nested_values(TermId term, std::vector<Symbol>& around) {
  if (terms_.args(term).empty()) return term;
  store_.effort.spend();
  if (store_.is_fresh_value(term) && contains(around, terms_.head(term))) return variable_for(term);
  around.push_back(terms_.head(term));
  const TermId cut =
      store_.with_parts(term, [&](TermId part) { return without_nested_values(part, around); });
  around.pop_back();
  return cut;
}

bool Widening::cut_nested_values(HornClause& clause) {
  variables_.clear();
  std::vector<Symbol> around;
  for_each_clause_term(clause, [&](TermId& term) {
    if (has_nested_value(term)) term = without_nested_values(term, around);
  });
  return !variables_.empty();
}

TermId Widening::cut_below(TermId term, std::uint32_t levels) {
  if (terms_.depth(term) <= levels) return term;
  store_.effort.spend();
  if (levels == 0) return variable_for(term);
  return store_.with_parts(term, [&](TermId part) { return cut_below(part, levels - 1); });
}

bool Widening::cut_deep_terms(HornClause& clause, std::uint32_t most) {
  variables_.clear();
  for_each_clause_term(clause, [&](TermId& term) { term = cut_below(term, most); });
  return !variables_.empty();
}

// The choice is greedy: the next hypothesis to stay is the one with the most variables that are still
// unmentioned.
bool Widening::drop_spare_hypotheses(HornClause& clause) const {
  std::vector<Atom>& hypotheses = clause.hypotheses;
  std::vector<bool> stays = mapped(hypotheses, [&](const Atom& atom) {
    return atom.predicate != Predicate::knows || terms_.is_variable(atom.term);
  });
  TermList unmentioned = variables_of(terms_, {clause.conclusion.term});
  std::erase_if(unmentioned, [&](TermId variable) { return !store_.is_general(variable); });
  for (;;) {
    std::size_t best = 0;
    std::ptrdiff_t most = 0;
    for (std::size_t position = 0; position < hypotheses.size(); ++position) {
      const auto is_mentioned = [&](TermId variable) {
        return occurs(terms_, variable, hypotheses[position].term);
      };
      const std::ptrdiff_t count = stays[position] ? 0 : std::ranges::count_if(unmentioned, is_mentioned);
      if (count > most) std::tie(best, most) = std::pair{position, count};
    }
    if (most == 0) break;
    stays[best] = true;
    std::erase_if(unmentioned,
                  [&](TermId variable) { return occurs(terms_, variable, hypotheses[best].term); });
  }
  keep_where(hypotheses, stays);
  return contains(stays, false);
}

}  // namespace sate::prover
