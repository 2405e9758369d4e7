// The given-clause loop, first in and first out, with forward and backward subsumption.
#include "engine/prover/saturation.hpp"

#include <algorithm>

#include "engine/prover/sums.hpp"

namespace sate::prover {
namespace {

constexpr std::uint64_t widening_cost = 30'000;

// Whether each destructor takes a part out of any term with some root, given keys that are plain or inverses.
bool has_only_plain_ciphers(const Terms& terms) {
  const auto is_variable = [&](TermId term) { return terms.is_variable(term); };
  const auto is_key = [&](TermId term) { return is_variable(term) || terms.op(term) == Op::inv; };
  return std::ranges::all_of(terms.signature.destructors, [&](const Destructor& rule) {
    const std::span<const TermId> parts = terms.args(rule.arguments.at(0));
    return contains(parts, rule.result) && std::ranges::all_of(parts, is_variable) &&
           std::ranges::all_of(std::span(rule.arguments).subspan(1), is_key);
  });
}

bool equates(const ClauseTerms& store, const Atom& atom) {
  return atom.predicate == Predicate::holds && store.terms.head(atom.term) == store.words.equal;
}

bool is_sum(const Terms& terms, const Atom& atom) {
  return atom.predicate == Predicate::knows && terms.op(atom.term) == Op::xor_;
}

}  // namespace

void Saturation::Index::add(const Terms& terms, const Atom& atom, Entry* entry) {
  const Slot slot{entry->fingerprint, entry};
  by_root_[root_of(terms, atom)].push_back(slot);
  by_predicate_[atom.predicate].push_back(slot);
}

template <class Test>
bool Saturation::Index::any_like(const Terms& terms, const Atom& atom, const Test& passes) {
  const auto any_in = [&](auto& table, auto key) {
    const auto list = table.find(key);
    return list != table.end() && std::ranges::any_of(list->second, passes);
  };
  if (terms.is_variable(atom.term)) return any_in(by_predicate_, atom.predicate);
  return any_in(by_root_, root_of(terms, atom)) || any_in(by_root_, key_of(atom.predicate, Symbol{}));
}

template <class Visit>
void Saturation::Index::for_each_like(const Terms& terms, const Atom& atom, const Visit& visit) {
  any_like(terms, atom, [&](const Slot& slot) {
    if (!slot.entry->is_subsumed) visit(*slot.entry);
    return false;
  });
}

Saturation::Saturation(ClauseTerms& store, const Budget& budget)
    : store_(store),
      terms_(store.terms),
      budget_(budget),
      unifier_(store),
      subsumption_(store),
      simplifier_(store, subsumption_),
      widening_(store),
      waitlist_(store, unifier_, subsumption_) {}

// A saturation that needs a few widenings often ends, and one that needs many seldom does. So each is charged
// as a great deal of work.
void Saturation::note_widening() {
  std::uint64_t& left = store_.effort.left;
  left -= std::min<std::uint64_t>(left / 2, widening_cost);
}

void Saturation::enqueue(HornClause clause) {
  if (widening_.cut_nested_values(clause)) note_widening();
  if (widening_.cut_deep_terms(clause, most_depth_)) note_widening();
  for (HornClause& simple : simplifier_.simplified(clause)) queue_.push_back(std::move(simple));
}

// Resolves all hypotheses equal(M,N) in one step. A long path has dozens, and a clause for each would be
// wasted.
void Saturation::enqueue_without_equations(HornClause clause) {
  unifier_.rename(clause, false);
  TermList lefts;
  TermList rights;
  std::erase_if(clause.hypotheses, [&](const Atom& atom) {
    if (!equates(store_, atom)) return false;
    lefts.push_back(terms_.arg(atom.term, 0));
    rights.push_back(terms_.arg(atom.term, 1));
    return true;
  });
  if (lefts.empty()) return enqueue(std::move(clause));
  std::vector<HornClause> resolvents;
  unifier_.for_each_unifier(store_.make(store_.words.tuple, lefts), store_.make(store_.words.tuple, rights),
                            [&] {
                              for_each_clause_term(resolvents.emplace_back(clause),
                                                   [&](TermId& term) { term = unifier_.instance(term); });
                            });
  enqueue(std::move(resolvents));
}

void Saturation::enqueue(std::vector<HornClause> clauses) {
  for (HornClause& clause : clauses) enqueue(std::move(clause));
}

// Whether something of the hypothesis stays in the clause's resolvents. In knows({X}k) -> knows({N[s]}k)
// nothing does, and so to resolve the clause with its own result gives nothing new.
bool Saturation::hands_on(const Atom& hypothesis, const HornClause& clause) {
  if (!uses_waitlist_) return true;
  const TermList own = store_.variables_in({hypothesis.term});
  const auto has_own = [&](TermId term) {
    return std::ranges::any_of(store_.variables_in({term}), [&](TermId one) { return contains(own, one); });
  };
  return has_own(clause.conclusion.term) || std::ranges::any_of(clause.hypotheses, [&](const Atom& other) {
           return &other != &hypothesis && other.predicate != Predicate::differs && has_own(other.term);
         });
}

// A query must resolve even such a hypothesis in the end, but the others may refute it first.
bool Saturation::may_loop(const Atom& hypothesis) const {
  return uses_waitlist_ && std::ranges::any_of(looping_, [&](const Atom& loop) {
           return loop.predicate == hypothesis.predicate && !unifier_.clash(loop.term, hypothesis.term);
         });
}

// Whether selecting the hypothesis is likely to go on for ever. In knows({X}k) -> knows({h(X)}k) the
// conclusion is an instance of the hypothesis, so the clause would be resolved with its own results:
// {h(h(X))}k and so on. It is left solved instead. To select knows({Y}k) in another clause would then run the
// same loop backwards, so that is avoided too.
//
// A clause that only swaps variables, as knows(h(X,Y)) -> knows(h(Y,X)) does, is left solved too. SPDL's
// helper protocols state equations that way. To select its hypothesis would list every way to make such a
// term, whereas a clause that needs one goes through its few rearrangements and is done.
//
// A clause that concludes knows(X) avoids nothing. X may turn out to be a pair, and the simplifier can split
// it only once the hypothesis has been resolved.
bool Saturation::is_avoided(const Atom& hypothesis, const HornClause& clause) {
  const Atom& conclusion = clause.conclusion;
  if (terms_.is_variable(conclusion.term) || conclusion.predicate == Predicate::query) return false;
  if (hypothesis.predicate == conclusion.predicate &&
      subsumption_.is_instance(conclusion.term, hypothesis.term) && hands_on(hypothesis, clause)) {
    if (!subsumption_.is_instance(hypothesis.term, conclusion.term)) {
      add_once(looping_, {hypothesis.predicate, hypothesis.term});
      return true;
    }
    const TermList variables = variables_of(terms_, {hypothesis.term});
    if (hypothesis.predicate == Predicate::knows && !store_.is_power(hypothesis.term) &&
        variables_of(terms_, {conclusion.term}, variables) == variables)
      return true;
  }
  return std::ranges::any_of(looping_, [&](const Atom& loop) {
    return loop.predicate == hypothesis.predicate && subsumption_.is_instance(loop.term, hypothesis.term) &&
           subsumption_.is_instance(hypothesis.term, loop.term);
  });
}

// Chooses the hypothesis to resolve upon. Relations such as `equal` come first, since unit clauses settle
// them at once. Then come other facts, messages without variables, the deepest of the other messages, and
// last sums.
std::optional<std::size_t> Saturation::select(const HornClause& clause) {
  const ClauseSymbols& words = store_.words;
  const std::array relations{words.equal, words.member, words.inverse, words.raise, words.raise_any};
  const bool is_query = clause.conclusion.predicate == Predicate::query;
  std::optional<std::size_t> selected;
  std::pair<int, std::uint32_t> best;
  for (std::size_t position = 0; position < clause.hypotheses.size(); ++position) {
    const Atom& atom = clause.hypotheses[position];
    if (atom.predicate > Predicate::holds || terms_.is_variable(atom.term)) continue;
    if (atom.predicate == Predicate::holds && contains(relations, terms_.head(atom.term))) return position;
    const bool is_last = is_sum(terms_, atom) || (is_query && may_loop(atom));
    const int urgency = is_last                              ? 0
                        : atom.predicate == Predicate::holds ? 3
                        : terms_.is_ground(atom.term)        ? 2
                                                             : 1;
    const std::pair rank{urgency, terms_.depth(atom.term)};
    if ((selected && rank <= best) || (urgency > 0 && is_avoided(atom, clause))) continue;
    selected = position;
    best = rank;
  }
  return selected;
}

// Adds the clause to `kept` and marks those that it subsumes. Returns null if it is itself subsumed or
// widened.
Saturation::Entry* Saturation::admit(HornClause clause, Index& kept) {
  budget_.poll();
  Fingerprint print = subsumption_.fingerprint(clause);
  std::size_t compared = 0;
  const bool is_subsumed = kept.any_like(terms_, clause.conclusion, [&](const Index::Slot& other) {
    ++compared;
    return other.fingerprint.may_subsume(print) && !other.entry->is_subsumed &&
           subsumption_.subsumes(other.entry->clause, !other.entry->selected, clause);
  });
  constexpr std::size_t fingerprints_per_unit = 16;
  store_.effort.spend(compared / fingerprints_per_unit);
  if (is_subsumed) return nullptr;
  if (simplifier_.condense(clause)) print = subsumption_.fingerprint(clause);
  const std::optional<std::size_t> selected = select(clause);
  if (!selected && store_.effort.left < store_.effort.overdue_at && widening_.drop_spare_hypotheses(clause)) {
    enqueue(std::move(clause));
    return nullptr;
  }
  kept.any_like(terms_, clause.conclusion, [&](const Index::Slot& other) {
    if (print.may_subsume(other.fingerprint) && !other.entry->is_subsumed)
      other.entry->is_subsumed = subsumption_.subsumes(clause, !selected, other.entry->clause);
    return false;
  });
  unifier_.rename(clause, !selected);
  Entry& entry = entries_.emplace_back(Entry{std::move(clause), selected, print});
  kept.add(terms_, entry.clause.conclusion, &entry);
  return &entry;
}

// Replaces the selected hypothesis of `unsolved` by the hypotheses of `solved`, which then have to come about
// as early as it had to. So knows(K), knows(M) -> knows({M}K) turns "knows({a}k) by phase 0" into "knows(k)
// by phase 0" and "knows(a) by phase 0".
void Saturation::resolve(const Entry& solved, const Entry& unsolved) {
  const std::size_t position = unsolved.selected.value_or(0);
  const Atom& selected = unsolved.clause.hypotheses[position];
  store_.effort.spend();
  if (solved.clause.sources.phase > selected.last_phase) return;
  if (unifier_.clash(solved.clause.conclusion.term, selected.term)) return;
  std::vector<HornClause> resolvents;
  unifier_.for_each_unifier(solved.clause.conclusion.term, selected.term, [&] {
    HornClause& made =
        resolvents.emplace_back(HornClause{{}, unsolved.clause.conclusion, unsolved.clause.sources});
    made.hypotheses.reserve(unsolved.clause.hypotheses.size() + solved.clause.hypotheses.size());
    for (const Atom& atom : unsolved.clause.hypotheses)
      if (&atom != &selected) made.hypotheses.push_back(atom);
    for (Atom atom : solved.clause.hypotheses) {
      if (atom.before == no_term && atom.predicate <= Predicate::happened) atom.before = selected.before;
      if (atom.predicate <= Predicate::holds)
        atom.last_phase = std::min(atom.last_phase, selected.last_phase);
      made.hypotheses.push_back(atom);
    }
    made.sources.add(solved.clause.sources);
    for_each_clause_term(made, [&](TermId& term) { term = unifier_.instance(term); });
  });
  enqueue(std::move(resolvents));
}

void Saturation::resolve_selected(const Entry& entry) {
  const std::size_t position = entry.selected.value_or(0);
  const Atom& selected = entry.clause.hypotheses[position];
  if (is_sum(terms_, selected)) return enqueue(with_sum_built(entry.clause, position, store_, subsumption_));
  solved_.for_each_like(terms_, selected, [&](const Entry& solved) { resolve(solved, entry); });
}

// Whether the clause has made way for simpler ones, or for none, without being compared with any other.
bool Saturation::is_reduced(const HornClause& clause, bool may_return) {
  const auto is_equation = [this](const Atom& atom) { return equates(store_, atom); };
  if (std::ranges::any_of(clause.hypotheses, is_equation)) {
    enqueue_without_equations(clause);
    return true;
  }
  if (!uses_waitlist_) return false;
  std::optional<std::vector<HornClause>> left = waitlist_.reduced(clause, may_return);
  if (left) enqueue(std::move(*left));
  return left.has_value();
}

// What the intruder gets in any case counts as public from now on. A hypothesis that asks for it is dropped,
// and so is a later clause that concludes it, since this one is kept and subsumes that.
void Saturation::learn_from(const HornClause& solved) {
  if (solved.hypotheses.empty() && solved.sources.phase == 0 &&
      solved.conclusion.predicate == Predicate::knows)
    subsumption_.add_public(solved.conclusion.term);
}

bool Saturation::saturate(const Rules& rules) {
  // Terms are cut at three times the depth of the deepest rule, which leaves room to put the message of one
  // rule into that of a second, and the result into a third.
  most_depth_ = 20;
  for (const auto* list : {&rules.fixed, &rules.others})
    for (const HornClause& rule : *list)
      for_each_clause_term(rule,
                           [&](TermId term) { most_depth_ = std::max(most_depth_, 3 * terms_.depth(term)); });
  if (rules.has_public_agents) subsumption_.make_agents_public();
  if (rules.follows_chains) simplifier_.follow_chains();
  if (rules.are_of_processes || !has_only_plain_ciphers(terms_)) simplifier_.keep_ciphers_in_hypotheses();
  uses_waitlist_ = rules.are_of_processes;
  simplifier_.keep_events_for(rules.wishes);
  for (const TermId term : rules.public_terms) subsumption_.add_public(term);
  queue_.assign(rules.fixed.begin(), rules.fixed.end());
  const std::size_t fixed = queue_.size();
  for (const HornClause& rule : rules.others) enqueue_without_equations(rule);
  Index kept;
  Index waiting;
  for (std::size_t count = 0; !queue_.empty(); ++count, queue_.pop_front()) {
    if (store_.effort.left < widening_cost) return false;
    if (count >= fixed && is_reduced(queue_.front(), true)) continue;
    Index none;
    Entry* entry = admit(std::move(queue_.front()), count < fixed ? none : kept);
    if (entry == nullptr) continue;
    const HornClause& clause = entry->clause;
    // A fixed rule must stay even if another clause subsumes it, since the simplifier relies on it. So only a
    // copy of it takes part in subsumption. One that concludes a power must not hide others from concludes().
    if (count < fixed && !entry->selected && !store_.is_power(clause.conclusion.term))
      kept.add(terms_, clause.conclusion, &entries_.emplace_back(*entry));
    if (count < fixed) fixed_entries_ = entries_.size();
    if (entry->selected) {
      if (!is_sum(terms_, clause.hypotheses[*entry->selected]))
        waiting.add(terms_, clause.hypotheses[*entry->selected], entry);
      resolve_selected(*entry);
    } else if (is_sum(terms_, clause.conclusion)) {
      enqueue(with_sum_taken_apart(clause, store_, subsumption_));
    } else {
      solved_.add(terms_, clause.conclusion, entry);
      waiting.for_each_like(terms_, clause.conclusion,
                            [&](const Entry& unsolved) { resolve(*entry, unsolved); });
      if (!rules.are_of_processes) continue;
      for (HornClause& returning : waitlist_.supply(clause)) queue_.push_back(std::move(returning));
      if (count >= fixed && !simplifier_.notes_knowledge()) learn_from(clause);
    }
  }
  return true;
}

bool Saturation::concludes(Symbol head) const {
  return std::any_of(entries_.begin() + static_cast<std::ptrdiff_t>(fixed_entries_), entries_.end(),
                     [&](const Entry& entry) {
                       const Atom& conclusion = entry.clause.conclusion;
                       return !entry.selected && conclusion.predicate == Predicate::knows &&
                              (store_.is_general(conclusion.term) || terms_.head(conclusion.term) == head);
                     });
}

std::optional<HornClause> Saturation::counterexample(const HornClause& query,
                                                     const std::function<bool(const HornClause&)>& harmless) {
  queue_.clear();
  enqueue_without_equations(query);
  for (Index kept; !queue_.empty(); queue_.pop_front()) {
    if (harmless(queue_.front()) || is_reduced(queue_.front(), false)) continue;
    const Entry* entry = admit(std::move(queue_.front()), kept);
    if (entry == nullptr) continue;
    if (!entry->selected) return entry->clause;
    resolve_selected(*entry);
  }
  return std::nullopt;
}

}  // namespace sate::prover
