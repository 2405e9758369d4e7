// Equations between untyped lists, where pairing is associative. An open part may take a run of parts of the
// other side. It may also end inside an open part there, which is Plotkin's procedure; that need not
// terminate, so UnificationLimits::overlaps bounds it, and no such search is called exhaustive.
#include <algorithm>

#include "sate/format.hpp"
#include "symbolic/unification/cases.hpp"
#include "symbolic/unification/equations.hpp"

namespace sate::symbolic {

// X.rest = before.Y.after holds if X = before.V and V.rest = Y.after, for a new variable V.
EquationId Equations::overlapping(TermId taker, TermId giver) {
  unsigned generation = 1;
  for (const TermId variable : variables_of(terms_, {taker, giver}))
    if (const auto earlier = generations_.find(variable); earlier != generations_.end())
      generation = std::max(generation, earlier->second + 1);
  if (generation > theory_.limits.overlaps) return never;
  std::vector<Conjunction> cases;
  const TermId first = terms_.arg(taker, 0);
  const TermList list = theory_.spine(giver);
  for (std::size_t position = 1; position < list.size(); ++position) {
    if (!theory_.is_open(list[position])) continue;
    const TermId shared =
        terms_.variable(formatted("V#{}.{}", key_of(first, list[position]), generation), type::message);
    generations_[shared] = generation;
    TermList start(list.begin(), list.begin() + static_cast<std::ptrdiff_t>(position));
    start.push_back(shared);
    const EquationId tails = unify(theory_.concatenated(TermList{shared, terms_.arg(taker, 1)}),
                                   theory_.concatenated(std::span(list).subspan(position)));
    if (tails != never) cases.push_back({unify(first, theory_.concatenated(start)), tails});
  }
  return any_of(std::move(cases));
}

EquationId Equations::of_lists(TermId left, TermId right) {
  std::vector<Conjunction> cases;
  for (const Split& split : whole_splits(theory_, left, right))
    if (const EquationId rests = unify(split.rests); rests != never)
      cases.push_back({unify(split.parts), rests});
  for (const auto [taker, giver] : {Comparison{left, right}, Comparison{right, left}})
    if (theory_.limits.overlaps > 0 && theory_.is_open(terms_.arg(taker, 0)))
      cases.push_back({overlapping(taker, giver)});
  return any_of(std::move(cases));
}

}  // namespace sate::symbolic
