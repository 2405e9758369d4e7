// The parity of a sum is a chain of two-input gates in the encoding of Tseitin. Sums that begin alike share
// their gates.
#include "encodings/causal/checks/projection.hpp"

namespace sate::causal {

// Whether the value of `summand` has the factor.
Lit Projections::share(TermId summand, TermId factor) {
  if (summand == factor) return truth;
  if (const auto known = shares_.find(key_of(summand, factor)); known != shares_.end()) return known->second;
  const Lit possible = theory_.is_open(summand) ? truth : values_.equal(equations_.unify(summand, factor));
  const Lit lit = possible == falsity ? falsity : graph_.fresh();
  graph_.add(Family::lemmas, {~lit, possible});
  return shares_[key_of(summand, factor)] = lit;
}

Lit Projections::parity(Lit one, Lit other) {
  if (one.code < 0) return ~parity(~one, other);
  if (other.code < 0) return ~parity(one, ~other);
  if (other < one) return parity(other, one);
  if (one == truth) return ~other;
  const auto [entry, is_new] = parities_.try_emplace(key_of(one.code, other.code));
  if (!is_new) return entry->second;
  const Lit odd = entry.value() = graph_.fresh();
  graph_.add(Family::lemmas, {~odd, one, other});
  graph_.add(Family::lemmas, {~odd, ~one, ~other});
  graph_.add(Family::lemmas, {odd, ~one, other});
  graph_.add(Family::lemmas, {odd, one, ~other});
  return odd;
}

void Projections::blame(TermId factor) {
  constexpr unsigned often = 10;
  if (++blamed_[factor] != often || theory_.is_open(factor)) return;
  for (const auto [lit, sum, zero] : values_.zero_sums) {
    Lit odd = falsity;
    for (const TermId summand : theory_.factors(sum)) odd = parity(odd, share(summand, factor));
    graph_.add(Family::lemmas, {~lit, ~odd});
  }
}

}  // namespace sate::causal
