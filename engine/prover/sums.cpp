// A factor that the intruder has anyway is first taken out of the sum: with a public a, to know a + n is to
// know n. A variable that remains as a factor may be a sum itself, and so stands for any message.
#include "engine/prover/sums.hpp"

#include <algorithm>

namespace sate::prover {
namespace {

TermList hidden_factors(const Atom& sum, const std::vector<Atom>& hypotheses, ClauseTerms& store,
                        Subsumption& subsumption) {
  return filtered(store.theory.factors(sum.term),
                  [&](TermId factor) { return !subsumption.is_given(factor, hypotheses, sum.last_phase); });
}

bool has_general_factor(const TermList& factors, const ClauseTerms& store) {
  return std::ranges::any_of(factors, [&](TermId factor) { return store.is_general(factor); });
}

Atom masked(TermId factor, TermId mask, ClauseTerms& store) {
  return {Predicate::holds, store.make(store.words.masked, {factor, mask})};
}

// Two edges that lead away from the factor.
std::vector<Atom> start_of_path(TermId factor, ClauseTerms& store) {
  const TermId next = store.new_variable();
  const TermId further = store.new_variable();
  return {masked(factor, next, store),
          masked(next, further, store),
          {Predicate::differs, store.make(store.words.tuple, {factor, further})}};
}

// Each case is a list of hypotheses.
std::vector<std::vector<Atom>> ways_to_add_up(const TermList& factors, ClauseTerms& store) {
  const TermId sum = store.make(sym::xor_, factors);
  const auto knows_sum = [&](std::initializer_list<TermId> parts) {
    return Atom{Predicate::knows, store.make(sym::xor_, parts)};
  };
  if (factors.size() <= 1) return {{knows_sum({sum})}};
  std::vector<std::vector<Atom>> cases;
  std::vector<Atom> all_masked;
  for (std::size_t first = 0; first < factors.size(); ++first) {
    const TermId factor = factors[first];
    if (first == 0 || factors.size() > 2) cases.push_back({knows_sum({factor}), knows_sum({sum, factor})});
    for (const TermId other : std::span(factors).first(first))
      cases.push_back({{Predicate::holds, store.make(store.words.equal, {factor, other})},
                       knows_sum({sum, factor, other})});
    all_masked.push_back(masked(factor, store.new_variable(), store));
  }
  if (factors.size() > 2) {
    cases.push_back(std::move(all_masked));
    return cases;
  }
  cases.push_back({masked(factors[0], factors[1], store)});
  std::vector<Atom>& path = cases.emplace_back(start_of_path(factors[0], store));
  for (const Atom& atom : start_of_path(factors[1], store)) path.push_back(atom);
  return cases;
}

}  // namespace

HornClause unmasking_rule(ClauseTerms& store) {
  const TermId factor = store.new_variable();
  const TermId mask = store.new_variable();
  return {{masked(factor, mask, store), {Predicate::knows, mask}}, {Predicate::knows, factor}, {}};
}

std::vector<HornClause> with_sum_taken_apart(const HornClause& clause, ClauseTerms& store,
                                             Subsumption& subsumption) {
  TermList factors = hidden_factors(clause.conclusion, clause.hypotheses, store, subsumption);
  if (has_general_factor(factors, store)) factors = {store.new_variable()};
  // The deepest factors are the likeliest to be secret.
  std::ranges::stable_sort(factors, {}, [&](TermId factor) { return store.terms.depth(factor); });
  std::vector<Atom> conclusions;
  if (factors.size() >= 2) {
    const std::span<const TermId> last = std::span(factors).last(2);
    conclusions = {masked(last[0], last[1], store), masked(last[1], last[0], store)};
    factors.resize(factors.size() - 2);
  }
  for (const TermId factor : factors) conclusions.push_back({Predicate::knows, factor});
  return mapped(conclusions, [&](const Atom& atom) {
    return HornClause{clause.hypotheses, atom, clause.sources};
  });
}

std::vector<HornClause> with_sum_built(const HornClause& clause, std::size_t position, ClauseTerms& store,
                                       Subsumption& subsumption) {
  HornClause rest = clause;
  rest.hypotheses = without(clause.hypotheses, position);
  const TermList factors = hidden_factors(clause.hypotheses[position], rest.hypotheses, store, subsumption);
  if (has_general_factor(factors, store)) return {rest};
  return mapped(ways_to_add_up(factors, store), [&](const std::vector<Atom>& more) {
    HornClause made = rest;
    for (const Atom& atom : more)
      made.hypotheses.push_back({atom.predicate, atom.term, no_term, clause.hypotheses[position].last_phase});
    return made;
  });
}

}  // namespace sate::prover
