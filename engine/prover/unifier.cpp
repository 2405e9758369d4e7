// Free symbols are decomposed at once. Equations that have several cases are deferred until nothing else is
// left, and are then solved by backtracking.
#include "engine/prover/unifier.hpp"

#include <algorithm>

#include "sate/commutativity.hpp"
#include "symbolic/unification/cases.hpp"

namespace sate::prover {

TermId Unifier::resolved(TermId term) const {
  while (terms_.is_variable(term) && bindings_.value(term) != no_term) term = bindings_.value(term);
  return term;
}

TermId Unifier::instance(TermId term) {
  term = resolved(term);
  if (terms_.is_ground(term) || terms_.is_variable(term)) return term;
  if (instances_.value(term) != no_term) return instances_.value(term);
  store_.effort.spend();
  instances_.bind(term, store_.with_parts(term, [this](TermId part) { return instance(part); }));
  return instances_.value(term);
}

Unifier::Occurrence Unifier::occurrence(TermId variable, TermId term) {
  searched_.truncate(0);
  return search(variable, term);
}

Unifier::Occurrence Unifier::search(TermId variable, TermId term) {
  term = resolved(term);
  if (term == variable) return Occurrence::rigid;
  if (terms_.is_ground(term) || searched_.value(term) != no_term) return Occurrence::none;
  store_.effort.spend();
  Occurrence found = Occurrence::none;
  for (const TermId part : terms_.args(term)) found = std::max(found, search(variable, part));
  if (found == Occurrence::none) searched_.bind(term, term);
  return terms_.op(term) == Op::xor_ ? std::min(found, Occurrence::under_sum) : found;
}

// An occurrence under a sum may cancel, so the equation may have solutions. It is dropped.
bool Unifier::bind(TermId variable, TermId term) {
  const Occurrence found = occurrence(variable, term);
  if (found == Occurrence::none) bindings_.bind(variable, term);
  return found != Occurrence::rigid;
}

bool Unifier::unify(TermId left, TermId right, Equations& deferred) {
  left = resolved(left);
  right = resolved(right);
  if (left == right) return true;
  store_.effort.spend();
  if (terms_.is_ground(left) && terms_.is_ground(right)) return false;
  if (terms_.op(left) == Op::xor_ || terms_.op(right) == Op::xor_) {
    deferred.push_back({left, right});
    return true;
  }
  if (terms_.is_variable(left) && store_.may_hold(left, right)) return bind(left, right);
  if (terms_.is_variable(right) && store_.may_hold(right, left)) return bind(right, left);
  const std::span<const TermId> parts = terms_.args(left);
  if (terms_.head(left) != terms_.head(right) || parts.empty() || parts.size() != terms_.args(right).size())
    return false;
  if (bindings_.value(left) == right) return true;
  if (bindings_.value(left) == no_term) bindings_.bind(left, right);
  if (terms_.commutes(left) ||
      (store_.is_list(left) && (may_be_list(parts[0]) || may_be_list(terms_.arg(right, 0))))) {
    deferred.push_back({left, right});
    return true;
  }
  for (std::size_t position = 0; position < parts.size(); ++position)
    if (!unify(parts[position], terms_.arg(right, position), deferred)) return false;
  return true;
}

void Unifier::attempt(std::initializer_list<Comparison> equations, Equations deferred,
                      const std::function<void()>& found) {
  const std::size_t mark = bindings_.size();
  if (std::ranges::all_of(equations,
                          [&](Comparison sides) { return unify(sides.left, sides.right, deferred); }))
    solve(std::move(deferred), found);
  bindings_.truncate(mark);
}

void Unifier::solve(Equations deferred, const std::function<void()>& found) {
  instances_.truncate(0);
  if (deferred.empty()) return found();
  const auto [left, right] = deferred.back();
  deferred.pop_back();
  if (store_.is_list(left) && store_.is_list(right))
    return solve_lists(instance(left), instance(right), deferred, found);
  if (!terms_.commutes(left) || !terms_.commutes(right))
    return solve_sum(store_.make(sym::xor_, {instance(left), instance(right)}), deferred, found);
  for (const ArgumentOrder order : orders_of(terms_, left)) {
    const std::size_t mark = bindings_.size();
    Equations more = deferred;
    if (arguments_agree(terms_, left, right, order,
                        [&](TermId one, TermId other) { return unify(one, other, more); }))
      solve(std::move(more), found);
    bindings_.truncate(mark);
  }
}

// A sum is zero if one of its variables is the sum of the other factors, or else if its factors pair off.
void Unifier::solve_sum(TermId sum, const Equations& deferred, const std::function<void()>& found) {
  constexpr std::size_t most_paired = 8;
  const TermList factors = store_.theory.factors(sum);
  bool has_variable = false;
  for (const TermId factor : factors) {
    if (!store_.is_general(factor)) continue;
    has_variable = true;
    const TermId rest = store_.make(sym::xor_, {sum, factor});
    if (occurrence(factor, rest) != Occurrence::none) continue;
    const std::size_t mark = bindings_.size();
    bindings_.bind(factor, rest);
    solve(deferred, found);
    return bindings_.truncate(mark);
  }
  if (factors.empty() || has_variable || factors.size() > most_paired) return solve(deferred, found);
  const symbolic::Pairing pairing(store_.theory, sum);
  for (const TermId partner : pairing.partners) {
    Equations more = deferred;
    more.push_back(pairing.with(partner).rests);
    attempt({{pairing.factor, partner}}, std::move(more), found);
  }
}

bool Unifier::may_be_list(TermId term) const {
  term = resolved(term);
  return terms_.op(term) == Op::pair || store_.is_general(term) ||
         (terms_.op(term) == Op::xor_ && !terms_.is_ground(term));
}

// Two lists lose their last parts if those must be equal. Otherwise they are split at the front, by Levi's
// lemma. That can repeat for ever, as with X.a = a.X, so after some splits the rest of the equation is
// dropped.
void Unifier::solve_lists(TermId left, TermId right, const Equations& deferred,
                          const std::function<void()>& found) {
  using symbolic::ListEnds;
  constexpr std::size_t most_splits = 40;
  symbolic::Theory& theory = store_.theory;
  const TermList ones = theory.spine(left);
  const TermList others = theory.spine(right);
  const auto take = [&](symbolic::Split split) { attempt({split.parts, split.rests}, deferred, found); };
  if (ones.back() == others.back() || (!may_be_list(ones.back()) && !may_be_list(others.back())))
    return take(ListEnds(theory, ones, others, ListEnds::End::last).equal());
  if (splits_ == most_splits) return solve(deferred, found);
  const ListEnds ends(theory, ones, others, ListEnds::End::first);
  take(ends.equal());
  // No clause has so many variables that it numbers one like this.
  const TermId beyond = store_.variable(UINT16_MAX + splits_++, type::message, is_probing_);
  for (const std::size_t side : {0U, 1U})
    if (may_be_list(ends.part(side)) && ones[0] != others[0]) take(ends.longer(side, beyond));
  --splits_;
}

void Unifier::start(TermId left, TermId right, bool is_probing, const std::function<void()>& found) {
  bindings_.truncate(0);
  splits_ = 0;
  is_probing_ = is_probing;
  attempt({{left, right}}, {}, found);
}

bool Unifier::clash(TermId left, TermId right) const {
  constexpr int most_visits = 200;
  int visits = most_visits;
  return clash(left, right, visits);
}

bool Unifier::clash(TermId left, TermId right, int& visits) const {
  if (left == right || --visits < 0 || terms_.op(left) == Op::xor_ || terms_.op(right) == Op::xor_)
    return false;
  if (terms_.is_variable(left) || terms_.is_variable(right))
    return !(terms_.is_variable(left) && store_.may_hold(left, right)) &&
           !(terms_.is_variable(right) && store_.may_hold(right, left));
  const std::span<const TermId> parts = terms_.args(left);
  if (terms_.head(left) != terms_.head(right) || parts.empty() || parts.size() != terms_.args(right).size())
    return true;
  if (store_.has_equations(left)) return false;
  return !arguments_agree(terms_, left, right,
                          [&](TermId one, TermId other) { return !clash(one, other, visits); });
}

bool Unifier::may_unify(TermId left, TermId right) {
  bool has_unifier = false;
  start(left, right, true, [&] { has_unifier = true; });
  return has_unifier;
}

TermId Unifier::renamed(TermId term, bool is_primed) {
  if (terms_.is_ground(term)) return term;
  if (names_.value(term) != no_term) return names_.value(term);
  store_.effort.spend();
  names_.bind(term, terms_.is_variable(term)
                        ? store_.variable(named_++, terms_.type(term), is_primed)
                        : store_.with_parts(term, [&](TermId part) { return renamed(part, is_primed); }));
  return names_.value(term);
}

void Unifier::rename(HornClause& clause, bool is_primed) {
  names_.truncate(0);
  named_ = 0;
  for_each_clause_term(clause, [&](TermId& term) { term = renamed(term, is_primed); });
}

}  // namespace sate::prover
