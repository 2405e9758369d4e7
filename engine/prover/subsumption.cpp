// Hypotheses are matched by backtracking. Those that can be resolved upon must match different ones.
// Otherwise knows(f(X)), knows(f(Y)) -> C would subsume knows(f(X)) -> C, which may be its own resolvent, and
// the resolution step would be lost. A solved clause has no resolvents, so there it is enough that the
// intruder can compose what the clause asks for.
#include "engine/prover/subsumption.hpp"

#include <algorithm>
#include <bit>

#include "sate/commutativity.hpp"

namespace sate::prover {

// Leaves the terms with a commutative root for match_commuting().
bool Subsumption::match_rigid(TermId pattern, TermId term, Bindings& bindings) {
  if (terms_.is_ground(pattern)) return pattern == term;
  store_.effort.spend();
  if (bindings.value(pattern) != no_term) return bindings.value(pattern) == term;
  if (terms_.is_variable(pattern)) {
    if (!store_.may_hold(pattern, term)) return false;
    bindings.bind(pattern, term);
    return true;
  }
  const std::span<const TermId> parts = terms_.args(pattern);
  if (terms_.head(pattern) != terms_.head(term) || parts.size() != terms_.args(term).size() ||
      terms_.depth(pattern) > terms_.depth(term))
    return false;
  bindings.bind(pattern, term);
  if (terms_.op(pattern) == Op::xor_) return match_sum(pattern, term, bindings);
  if (store_.is_list(pattern) && store_.is_general(parts[0])) return match_list(pattern, term, bindings);
  if (terms_.commutes(pattern)) {
    commuting_.push_back({pattern, term});
    return true;
  }
  for (std::size_t position = 0; position < parts.size(); ++position)
    if (!match_rigid(parts[position], terms_.arg(term, position), bindings)) return false;
  return true;
}

// Tries all orders for each of `commuting_` from `next` on, until `then` succeeds. The first order that fits
// is not always right: knows(X) -> knows(f(X,Y)) subsumes knows(b) -> knows(f(a,b)) only with X = b.
template <class Then>
bool Subsumption::match_commuting(std::size_t next, Bindings& bindings, const Then& then) {
  const std::size_t count = commuting_.size();
  if (next == count) return then();
  const auto [pattern, term] = commuting_[next];
  const std::size_t mark = bindings.size();
  for (const ArgumentOrder order : orders_of(terms_, pattern)) {
    if (arguments_agree(terms_, pattern, term, order,
                        [&](TermId part, TermId value) { return match_rigid(part, value, bindings); }) &&
        match_commuting(next + 1, bindings, then))
      return true;
    bindings.truncate(mark);
    commuting_.resize(count);
  }
  return false;
}

// Keeps the first match that it finds.
bool Subsumption::match(TermId pattern, TermId term, Bindings& bindings) {
  const std::size_t first = commuting_.size();
  const bool matches =
      match_rigid(pattern, term, bindings) && match_commuting(first, bindings, [] { return true; });
  commuting_.resize(first);
  return matches;
}

// The variable at the head of the pattern takes the fewest parts with which the rest of the list matches.
bool Subsumption::match_list(TermId pattern, TermId term, Bindings& bindings) {
  const std::size_t mark = bindings.size();
  TermList taken;
  for (; terms_.op(term) == Op::pair; term = terms_.arg(term, 1)) {
    taken.push_back(terms_.arg(term, 0));
    if (terms_.depth(terms_.arg(pattern, 1)) > terms_.depth(terms_.arg(term, 1))) return false;
    if (match(terms_.arg(pattern, 0), store_.theory.concatenated(taken), bindings) &&
        match(terms_.arg(pattern, 1), terms_.arg(term, 1), bindings))
      return true;
    bindings.truncate(mark);
  }
  return false;
}

// Matches the parts of a sum in any order, greedily: each part of the pattern takes the first
// part of the term that fits. Variables choose last, since anything fits them.
bool Subsumption::match_sum(TermId pattern, TermId term, Bindings& bindings) {
  TermList left(terms_.args(term).begin(), terms_.args(term).end());
  for (const bool is_variable : {false, true})
    for (const TermId part : terms_.args(pattern)) {
      if (terms_.is_variable(part) != is_variable) continue;
      const std::size_t mark = bindings.size();
      const auto taken = std::ranges::find_if(left, [&](TermId other) {
        bindings.truncate(mark);
        return match(part, other, bindings);
      });
      if (taken == left.end()) return false;
      left.erase(taken);
    }
  return true;
}

// Goes through the matches until `then` succeeds.
template <class Then>
bool Subsumption::match(const Atom& pattern, const Atom& atom, const Then& then) {
  const std::size_t first = commuting_.size();
  const bool matches = pattern.predicate == atom.predicate && atom.last_phase <= pattern.last_phase &&
                       match_rigid(pattern.term, atom.term, bindings_) &&
                       (pattern.before == no_term ||
                        (atom.before != no_term && match_rigid(pattern.before, atom.before, bindings_))) &&
                       match_commuting(first, bindings_, then);
  commuting_.resize(first);
  return matches;
}

bool Subsumption::is_instance(TermId term, TermId pattern) {
  spare_.truncate(0);
  return match(pattern, term, spare_);
}

bool Subsumption::is_instance(const Atom& atom, const Atom& pattern, const TermList& fixed) {
  bindings_.truncate(0);
  for (const TermId variable : fixed) bindings_.bind(variable, variable);
  return match(pattern, atom, [] { return true; });
}

void Subsumption::add_public(TermId pattern) {
  public_[terms_.is_variable(pattern) ? Symbol{} : terms_.head(pattern)].push_back(pattern);
  secret_marks_.truncate(0);
}

bool Subsumption::is_public(TermId term) {
  if (public_marks_.value(term) != no_term) return true;
  if (secret_marks_.value(term) != no_term) return false;
  const auto is_public_part = [&](TermId part) { return is_public(part); };
  const auto has_pattern = [&](Symbol head) {
    const auto patterns = public_.find(head);
    return patterns != public_.end() &&
           std::ranges::any_of(patterns->second, [&](TermId pattern) { return is_instance(term, pattern); });
  };
  const bool found = (has_public_agents_ && store_.sort_of(term) == type::agent) ||
                     (terms_.is_composable(term) && std::ranges::all_of(terms_.args(term), is_public_part)) ||
                     has_pattern(terms_.head(term)) || has_pattern(Symbol{});
  (found ? public_marks_ : secret_marks_).bind(term, term);
  return found;
}

bool Subsumption::is_given(TermId term, const std::vector<Atom>& hypotheses, unsigned last_phase) {
  store_.effort.spend();
  for (const Atom& given : hypotheses)
    if (given.predicate == Predicate::knows && given.term == term && given.last_phase <= last_phase)
      return true;
  const auto is_given_part = [&](TermId part) { return is_given(part, hypotheses, last_phase); };
  return is_public(term) ||
         (terms_.is_composable(term) && std::ranges::all_of(terms_.args(term), is_given_part));
}

// The difference under the match so far, or no_term if that leaves one of its variables open.
TermId Subsumption::matched(TermId difference) {
  bool is_open = false;
  const TermId made = store_.with_leaves(difference, [&](TermId leaf) {
    if (bindings_.value(leaf) != no_term) return bindings_.value(leaf);
    is_open = is_open || terms_.is_variable(leaf);
    return leaf;
  });
  return is_open ? no_term : made;
}

bool Subsumption::match_hypotheses(std::span<const Atom> patterns, bool is_solved,
                                   const std::vector<Atom>& hypotheses) {
  if (patterns.empty()) return true;
  const Atom& pattern = patterns.front();
  const auto match_rest = [&] { return match_hypotheses(patterns.subspan(1), is_solved, hypotheses); };
  const TermId value = terms_.is_variable(pattern.term) ? bindings_.value(pattern.term) : no_term;
  if (value != no_term && pattern.before == no_term &&
      (is_solved ? is_given(value, hypotheses, pattern.last_phase) : is_public(value)))
    return match_rest();
  if (const TermId wanted = pattern.predicate == Predicate::differs ? matched(pattern.term) : no_term;
      wanted != no_term)
    return differences_.follows(wanted, hypotheses) && match_rest();
  const bool takes = !is_solved && pattern.predicate <= Predicate::holds;
  const std::size_t mark = bindings_.size();
  for (std::size_t position = 0; position < hypotheses.size(); ++position) {
    if (is_taken_[position] != 0 || pattern.predicate != hypotheses[position].predicate) continue;
    is_taken_[position] = takes ? 1 : 0;
    if (match(pattern, hypotheses[position], match_rest)) return true;
    is_taken_[position] = 0;
    bindings_.truncate(mark);
  }
  return false;
}

// Only the upper levels count, since a term whose parts are shared may have very many positions below. A
// level counts as the logarithm of its width. The arguments that commute count as one position.
void Subsumption::add_bits(TermId term, std::uint64_t position, int levels, Fingerprint::Bits& bits) const {
  const auto set = [&](std::uint64_t hash) {
    bits[hash / 64 % bits.size()] |= std::uint64_t{1} << (hash % 64);
  };
  if (const TermId sort = store_.sort_of(term); sort != type::message) set(scrambled(position - index(sort)));
  if (terms_.is_variable(term)) return;
  position = scrambled(position + index(terms_.head(term)));
  set(position);
  if (levels <= 0 || store_.has_equations(term)) return;
  levels -= static_cast<int>(std::bit_width(terms_.args(term).size() - 1));
  for (std::size_t number = 0; number < terms_.args(term).size(); ++number) {
    if (number == 0 || number >= terms_.commuting(term)) position = scrambled(position);
    add_bits(terms_.arg(term, number), position, levels, bits);
  }
}

Fingerprint::Bits Subsumption::bits_of(TermId term) {
  const auto [entry, is_new] = bits_.try_emplace(term);
  constexpr int levels = 14;
  if (is_new) add_bits(term, 0, levels, entry.value());
  return entry->second;
}

// The hypotheses knows(X) and differs(M,N) are left out, since they may hold without matching a hypothesis.
Fingerprint Subsumption::fingerprint(const HornClause& clause) {
  Fingerprint made{.conclusion = bits_of(clause.conclusion.term)};
  for (const Atom& atom : clause.hypotheses) {
    if (terms_.is_variable(atom.term) || atom.predicate == Predicate::differs) continue;
    const Fingerprint::Bits bits = bits_of(atom.term);
    for (std::size_t word = 0; word < bits.size(); ++word) made.hypotheses[word] |= bits[word];
  }
  return made;
}

bool Subsumption::subsumes(const HornClause& general, bool is_solved, const HornClause& special) {
  store_.effort.spend();
  bindings_.truncate(0);
  return general.sources.phase <= special.sources.phase && match(general.conclusion, special.conclusion, [&] {
           is_taken_.assign(special.hypotheses.size(), 0);
           return match_hypotheses(general.hypotheses, is_solved, special.hypotheses);
         });
}

}  // namespace sate::prover
