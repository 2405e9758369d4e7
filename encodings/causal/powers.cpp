// Equations between powers. Some exponents are paired off; with E and F left over,
//
//   exp(a,E) = exp(b,F)   if a = exp(b,F) and E is empty,
//                         or a = exp(g,F) and b = exp(g,E) for some base g (Diffie-Hellman),
//                         or a = exp(b,F,inv(E)) where exponents may meet their inverses.
#include <algorithm>

#include "encodings/causal/equations.hpp"

namespace sate::causal {

EquationId Equations::of_powers(TermId left, TermId right) {
  Power one = theory_.power(left);
  Power other = theory_.power(right);
  // The same exponent on both sides cancels whatever the values are.
  for (const TermId exponent : TermList(one.exponents))
    if (const auto twin = std::ranges::find(other.exponents, exponent); twin != other.exponents.end()) {
      other.exponents.erase(twin);
      one.exponents.erase(std::ranges::find(one.exponents, exponent));
    }
  std::vector<Conjunction> cases;
  pair_exponents(one, other, 0, {}, cases);
  if (theory_.powers_cancel)
    for (const auto& [tower, whole] :
         {std::pair{theory_.power(left), right}, std::pair{theory_.power(right), left}})
      for (std::size_t second = 1; second < tower.exponents.size(); ++second)
        for (std::size_t first = 0; first < second; ++first) {
          const EquationId opposite =
              between(tower.exponents[first], theory_.inverse(tower.exponents[second]));
          if (opposite != never)
            cases.push_back(
                {opposite, is_raised(whole, tower.base, without(without(tower.exponents, second), first))});
        }
  return any_of(std::move(cases));
}

// Either leaves the exponent at `next` over, or pairs it with one of the other side.
void Equations::pair_exponents(Power left, Power right, std::size_t next, Conjunction paired,
                               std::vector<Conjunction>& cases) {
  if (next == left.exponents.size()) return take_up(left, right, paired, cases);
  for (std::size_t partner = 0; partner < right.exponents.size(); ++partner) {
    paired.push_back(between(left.exponents[next], right.exponents[partner]));
    if (paired.back() != never)
      pair_exponents({left.base, without(left.exponents, next)},
                     {right.base, without(right.exponents, partner)}, next, paired, cases);
    paired.pop_back();
  }
  pair_exponents(std::move(left), std::move(right), next + 1, std::move(paired), cases);
}

EquationId Equations::is_raised(TermId term, TermId base, const TermList& exponents) {
  const TermId power = theory_.raised(base, exponents);
  constexpr unsigned deepest = 8;  // only open bases get here, and those are outside the complete class
  if (theory_.power(power).exponents.size() > most_exponents_ || raising_ == deepest) return never;
  // Else inv and exp would take turns for ever: X = exp(inv(exp(inv(...
  if (theory_.powers_cancel && terms_.depth(power) > deepest_power_ + most_exponents_ + 1) return never;
  ++raising_;
  const EquationId equation = between(term, power);
  --raising_;
  return equation;
}

void Equations::take_up(const Power& left, const Power& right, const Conjunction& paired,
                        std::vector<Conjunction>& cases) {
  const auto add_case = [&](EquationId one, EquationId other) {
    Conjunction& parts = cases.emplace_back(paired);
    parts.insert(parts.end(), {one, other});
  };
  if (left.exponents.empty() && right.exponents.empty())
    return add_case(between(left.base, right.base), always);
  for (const auto& [taker, giver] : {std::pair{&left, &right}, std::pair{&right, &left}}) {
    if (!theory_.is_open(taker->base) || !(taker->exponents.empty() || theory_.powers_cancel)) continue;
    TermList exponents = giver->exponents;
    for (const TermId exponent : taker->exponents) exponents.push_back(theory_.inverse(exponent));
    add_case(is_raised(taker->base, giver->base, exponents), always);
  }
  if (left.exponents.empty() || right.exponents.empty()) return;
  if (!theory_.is_open(left.base) || !theory_.is_open(right.base)) return;
  TermList bases = bases_under(left.exponents);
  for (const TermId base : bases_under(right.exponents)) add_once(bases, base);
  for (const TermId base : bases) {
    const TermId root = theory_.power(base).base;
    if (root == left.base || root == right.base) continue;
    if (const EquationId one = is_raised(left.base, base, right.exponents); one != never)
      add_case(one, is_raised(right.base, base, left.exponents));
  }
}

TermList Equations::bases_under(const TermList& exponents) {
  const TermId own = terms_.constant("Z#0", type::text, Origin::intruder);
  TermList bases;
  for (const TermId term : powers_by_exponent_[exponents[0]]) {
    Power tower = theory_.power(term);
    const bool has_all = std::ranges::all_of(exponents, [&](TermId exponent) {
      const auto held = std::ranges::find(tower.exponents, exponent);
      return held != tower.exponents.end() && (tower.exponents.erase(held), true);
    });
    if (!has_all || !prospects_.may_know(term)) continue;
    const TermId base = theory_.raised(tower.base, tower.exponents);
    add_once(bases, base);
    if (!theory_.is_open(tower.base)) add_once(bases, theory_.raised(base, TermList{own}));
  }
  if (std::ranges::all_of(exponents, [&](TermId exponent) { return prospects_.may_know(exponent); }))
    bases.push_back(own);
  return bases;
}

}  // namespace sate::causal
