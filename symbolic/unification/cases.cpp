#include "symbolic/unification/cases.hpp"

#include <algorithm>
#include <span>

namespace sate::symbolic {

Pairing::Pairing(Theory& algebra, TermId whole, const std::function<bool(TermId)>& is_open)
    : theory(&algebra), sum(whole), partners(algebra.factors(whole)) {
  const TermList open = filtered(partners, is_open);
  const auto chosen = std::ranges::find_if(partners, [&](TermId one) {
    const auto is_inside = [&](TermId other) { return other != one && algebra.is_stuck_in(other, one); };
    return std::ranges::all_of(open, is_inside);
  });
  is_complete = chosen != partners.end();
  factor = is_complete ? *chosen : partners[0];
  if (open.empty() && partners.size() % 2 == 1) partners.clear();
  std::erase_if(partners,
                [&](TermId other) { return other == factor || (is_complete && contains(open, other)); });
}

ListEnds::ListEnds(Theory& theory, const TermList& left, const TermList& right, End end)
    : theory_(theory), end_(end) {
  for (const std::size_t side : {0U, 1U}) {
    const TermList& list = side == 0 ? left : right;
    const std::size_t position = end == End::first ? 0 : list.size() - 1;
    parts_[side] = list[position];
    rests_[side] = theory.concatenated(without(list, position));
  }
}

Split ListEnds::longer(std::size_t side, TermId beyond) const {
  const auto joined = [this](TermId outer, TermId inner) {
    return theory_.concatenated(end_ == End::first ? std::array{outer, inner} : std::array{inner, outer});
  };
  return {{parts_[side], joined(parts_[1 - side], beyond)}, {joined(beyond, rests_[side]), rests_[1 - side]}};
}

std::vector<Split> whole_splits(Theory& theory, TermId left, TermId right) {
  const Terms& terms = theory.terms;
  std::vector<Split> splits{
      {{terms.arg(left, 0), terms.arg(right, 0)}, {terms.arg(left, 1), terms.arg(right, 1)}}};
  for (const auto [taker, giver] : {Comparison{left, right}, Comparison{right, left}}) {
    if (!theory.is_open(terms.arg(taker, 0))) continue;
    const TermList list = theory.spine(giver);
    const std::span<const TermId> parts = list;
    for (std::size_t taken = 2; taken < parts.size(); ++taken)
      splits.push_back({{terms.arg(taker, 0), theory.concatenated(parts.first(taken))},
                        {terms.arg(taker, 1), theory.concatenated(parts.subspan(taken))}});
  }
  return splits;
}

}  // namespace sate::symbolic
