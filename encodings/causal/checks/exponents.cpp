// The constraints are kept in the order in which they are made, since lemmas refer to them by position. The
// relations between exponents get their literals with the first constraint, so a formula without powers has
// none.
#include "encodings/causal/checks/exponents.hpp"

namespace sate::causal {

Lit Exponents::equal(TermId exponent, TermId other) {
  return values_.equal(analysis_.equations.unify_exponents(exponent, other));
}

void Exponents::introduce(TermId exponent) {
  exponent = without_inverse(theory_.terms, exponent);
  if (contains(all_, exponent)) return;
  for (const TermId other : std::span(all_).subspan(1))
    for (const bool is_opposite : {false, true}) {
      if (const Lit lit = equal(exponent, is_opposite ? theory_.inverse(other) : other); lit != falsity)
        relations_.push_back({lit, exponent, other, is_opposite});
    }
  all_.push_back(exponent);
}

void Exponents::add(ExponentConstraint constraint) {
  if (all_.empty()) {
    all_.push_back(analysis_.closure.rules.powers.own_exponent());
    for (const TermId exponent : analysis_.closure.rules.powers.exponents) introduce(exponent);
  }
  for (const TermId side : {constraint.from, constraint.to})
    for (const TermId exponent : theory_.power(side).exponents) introduce(exponent);
  constraints_.push_back(std::move(constraint));
}

void Exponents::add_raising(NodeId step, const DerivationRule& rule) {
  add({.kind = ExponentKind::raised,
       .lit = graph_.lit(step),
       .from = rule.raise.left,
       .to = rule.raise.right,
       .step = step});
  for (const TermId exponent : rule.synthesised) constraints_.back().uses.emplace_back(exponent, truth);
}

bool Exponents::catch_up() {
  const std::size_t before = constraints_.size();
  for (; same_seen_ < values_.same_exponents.size(); ++same_seen_) {
    const auto [lit, left, right] = values_.same_exponents[same_seen_];
    add({.kind = ExponentKind::same, .lit = lit, .from = right, .to = left});
  }
  for (; other_seen_ < values_.other_exponents.size(); ++other_seen_) {
    const auto [lit, left, right] = values_.other_exponents[other_seen_];
    add({.kind = ExponentKind::other, .lit = lit, .from = right, .to = left});
  }
  return constraints_.size() > before;
}

Lit Exponents::uses(std::size_t raised, TermId exponent) {
  ExponentConstraint& constraint = constraints_[raised];
  for (const auto& [used, lit] : constraint.uses)
    if (used == exponent) return lit;
  const auto by_knowing = [&](TermId term) {
    const NodeId known = known_(term);
    if (known == impossible) return falsity;
    const Lit chosen = graph_.fresh();
    graph_.add(Family::knowledge, {~chosen, graph_.lit(known)});
    graph_[constraint.step].supports.push_back({chosen, known});
    return chosen;
  };
  Lit lit = by_knowing(exponent);
  const TermId opposite = theory_.inverse(exponent);
  if (const Lit by_root = theory_.takes_roots() ? by_knowing(opposite) : falsity; by_root != falsity) {
    add({.kind = ExponentKind::no_less,
         .lit = by_root,
         .from = xor_zero,
         .to = constraint.to,
         .exponent = opposite});
    const Lit by_raising = std::exchange(lit, graph_.fresh());
    graph_.add(Family::knowledge, {~lit, by_raising, by_root});
  }
  if (lit != falsity) constraint.uses.emplace_back(exponent, lit);
  return lit;
}

void Exponents::split(std::size_t other) {
  const ExponentConstraint whole = constraints_[other];
  Clause some{~whole.lit};
  for (const TermId exponent : TermList(all_))
    for (const TermId either : {exponent, theory_.inverse(exponent)}) {
      some.push_back(graph_.fresh());
      add({.kind = ExponentKind::more,
           .lit = some.back(),
           .from = whole.from,
           .to = whole.to,
           .exponent = either});
    }
  graph_.add(Family::lemmas, some);
}

Lit Exponents::lacks(TermId power, TermId exponent) {
  if (const auto entry = lacks_.find(key_of(power, exponent)); entry != lacks_.end()) return entry->second;
  const Lit lit = graph_.fresh();
  add({.kind = ExponentKind::level, .lit = lit, .from = xor_zero, .to = power, .exponent = exponent});
  introduce(exponent);
  return lacks_[key_of(power, exponent)] = lit;
}

void Exponents::add_lemma(Clause lemma) {
  make_set(lemma);
  if (lemmas_.insert(lemma).second) graph_.add(Family::lemmas, lemma);
}

}  // namespace sate::causal
