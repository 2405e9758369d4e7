#include "engine/prover/waitlist.hpp"

#include <algorithm>

namespace sate::prover {

// Whether it is the intruder's rule for a constructor.
bool Waitlist::builds(const HornClause& solved) const {
  const TermId term = solved.conclusion.term;
  const auto is_argument = [&](const Atom& atom) {
    return atom.predicate == Predicate::knows && store_.is_general(atom.term);
  };
  return solved.conclusion.predicate == Predicate::knows && terms_.is_composable(term) &&
         std::ranges::all_of(solved.hypotheses, is_argument) &&
         std::ranges::is_permutation(solved.hypotheses, terms_.args(term), {}, &Atom::term);
}

bool Waitlist::meets(Supply supply, const Atom& atom) {
  store_.effort.spend();
  return supply.phase <= atom.last_phase && !unifier_.clash(supply.term, atom.term);
}

std::size_t Waitlist::need_for(const Atom& atom) {
  const std::uint64_t key =
      key_of(atom.term, 2 * atom.last_phase + (atom.predicate == Predicate::knows ? 1 : 0));
  if (const auto known = numbers_.find(key); known != numbers_.end()) return known->second;
  const auto is_met = [&](Supply supply) { return meets(supply, atom); };
  const bool is_supplied = std::ranges::any_of(supplies_[root_of(terms_, atom)], is_met) ||
                           (atom.predicate == Predicate::knows && std::ranges::any_of(variables_, is_met));
  if (!is_supplied) open_[root_of(terms_, atom)].push_back(needs_.size());
  needs_.push_back({atom, is_supplied});
  return numbers_[key] = needs_.size() - 1;
}

// Returns false if nothing can be resolved with the hypothesis, or with a part that it comes to. The needs
// are then those on the way to that part.
bool Waitlist::reduce(const Atom& atom, Reduction& reduction) {
  const bool is_message = atom.predicate == Predicate::knows;
  const bool is_plain = atom.predicate <= Predicate::holds && !terms_.is_variable(atom.term) &&
                        terms_.op(atom.term) != Op::xor_ &&
                        !(is_message && store_.theory.is_transparent(atom.term));
  if (is_plain && is_message && subsumption_.is_public(atom.term)) return true;
  const std::size_t need = is_plain ? need_for(atom) : 0;
  if (!is_plain || needs_[need].is_supplied) {
    reduction.hypotheses.push_back(atom);
    return true;
  }
  if (!is_message || !terms_.is_composable(atom.term)) {
    reduction.needs = {need};
    return false;
  }
  if (!add_once(reduction.needs, need) && atom.before == no_term) return true;
  for (const TermId part : terms_.args(atom.term)) {
    store_.effort.spend();
    if (reduce({Predicate::knows, part, atom.before, atom.last_phase}, reduction)) continue;
    reduction.needs.push_back(need);
    return false;
  }
  return true;
}

std::optional<std::vector<HornClause>> Waitlist::reduced(const HornClause& clause, bool may_return) {
  Reduction reduction;
  const bool goes_on =
      std::ranges::all_of(clause.hypotheses, [&](const Atom& atom) { return reduce(atom, reduction); });
  if (reduction.needs.empty() && reduction.hypotheses.size() == clause.hypotheses.size()) return std::nullopt;
  if (may_return && !reduction.needs.empty()) {
    for (const std::size_t need : reduction.needs) needs_[need].clauses.push_back(list_.size());
    list_.emplace_back(clause);
  }
  std::vector<HornClause> left;
  if (goes_on) left.push_back({std::move(reduction.hypotheses), clause.conclusion, clause.sources});
  return left;
}

std::vector<HornClause> Waitlist::supply(const HornClause& solved) {
  std::vector<HornClause> returning;
  if (builds(solved)) return returning;
  const Supply added{solved.conclusion.term, solved.sources.phase};
  const auto is_met = [&](std::size_t number) {
    Need& need = needs_[number];
    need.is_supplied = need.atom.predicate == solved.conclusion.predicate && meets(added, need.atom);
    if (!need.is_supplied) return false;
    for (const std::size_t clause : std::exchange(need.clauses, {}))
      if (std::optional<HornClause> listed = std::exchange(list_[clause], std::nullopt))
        returning.push_back(std::move(*listed));
    return true;
  };
  if (terms_.is_variable(added.term)) {
    variables_.push_back(added);
    for (auto some = open_.begin(); some != open_.end(); ++some) std::erase_if(some.value(), is_met);
  } else {
    supplies_[root_of(terms_, solved.conclusion)].push_back(added);
    std::erase_if(open_[root_of(terms_, solved.conclusion)], is_met);
  }
  return returning;
}

}  // namespace sate::prover
