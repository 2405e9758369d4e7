#include "engine/backward/lists.hpp"

#include "symbolic/unification/cases.hpp"

namespace sate::backward {
namespace {

// Whether the list has more parts than the other whatever values the variables get, as X.a has more than X.
bool is_longer(PartialRun& run, TermList list, const TermList& other) {
  if (list.size() <= other.size()) return false;
  for (const TermId part : other) {
    if (!run.bindings.is_open(part)) continue;
    if (!contains(list, part)) return false;
    list.erase(std::ranges::find(list, part));
  }
  return true;
}

void add_placements(PartialRun& run, const TermList& parts, TermId other_list) {
  for (const TermId part : parts)
    if (!run.bindings.is_open(part) && !run.sources.is_public(part)) run.add(Placement{part, other_list});
}

// The lists are split at one end by Levi's lemma (symbolic/unification/cases.hpp).
//
// That can repeat for ever if a variable at the end of one list is also in the other: X.a = a.X leads to
// Z.a = a.Z. So the split begins at an end where this is not so. Without such an end the flaw waits for all
// others, and after many splits of one variable it may be dropped.
Status split_lists(PartialRun& run, const Equality& flaw, const TermList& left, const TermList& right,
                   Repairs& repairs) {
  constexpr unsigned most_splits = 16;  // of one variable
  if (run.bindings.clash(flaw.term, flaw.other) || is_longer(run, left, right) || is_longer(run, right, left))
    return run.fail();
  if (flaw.parts == Equality::Parts::unplaced) {
    add_placements(run, left, flaw.other);
    add_placements(run, right, flaw.term);
    run.add(Equality{flaw.term, flaw.other, Equality::Parts::placed});
    return Status::settled;
  }
  const auto is_open = [&](TermId part) { return run.bindings.is_open(part); };
  const std::array open{std::ranges::count_if(left, is_open), std::ranges::count_if(right, is_open)};
  repairs.delay = static_cast<double>((open[0] + 1) * (open[1] + 1)) / 3;
  const auto is_worn_out = [&](TermId one, TermId other) {
    return !contains(open, 0) &&
           std::max(run.bindings.generation(one), run.bindings.generation(other)) >= most_splits;
  };
  const auto may_repeat = [&](TermId one, TermId other) {
    return is_worn_out(one, other) || (is_open(one) && contains(right, one)) ||
           (is_open(other) && contains(left, other));
  };
  const ListEnds ends(run.theory, left, right,
                      may_repeat(left[0], right[0]) ? ListEnds::End::last : ListEnds::End::first);
  if (may_repeat(ends.part(0), ends.part(1))) repairs.put_last();
  const auto take = [&](Split split) {
    run.equate(split.parts.left, split.parts.right);
    run.add(Equality{split.rests.left, split.rests.right, Equality::Parts::placed});
  };
  if (!run.bindings.clash(ends.equal().rests.left, ends.equal().rests.right))
    repairs.add([=] { take(ends.equal()); });
  if (is_worn_out(ends.part(0), ends.part(1))) {
    allow_dropping(run, repairs);
    return Status::open;
  }
  repairs.takes_a_choice = is_open(ends.part(0)) || is_open(ends.part(1));
  for (const std::size_t side : {0U, 1U})
    if (is_open(ends.part(side)))
      repairs.add([=, &run] {
        take(ends.longer(side, run.new_variable(without_inverse(run.terms, ends.part(side)), Sort::message)));
      });
  return Status::open;
}

}  // namespace

// Parts at either end that stand for one part each are equal. So h(U).X.b = h(a).Y.c.b gives U = a and X =
// Y.c.
Status solve_lists(PartialRun& run, const Equality& flaw, Repairs& repairs) {
  const TermList all_left = run.bindings.parts(flaw.term);
  const TermList all_right = run.bindings.parts(flaw.other);
  std::span<const TermId> left = all_left;
  std::span<const TermId> right = all_right;
  const auto pairs_off = [&](TermId one, TermId other) {
    if (one != other && (run.bindings.is_open(one) || run.bindings.is_open(other))) return false;
    run.equate(one, other);
    return true;
  };
  const auto both_go_on = [&] { return left.size() > 1 && right.size() > 1; };
  while (both_go_on() && pairs_off(left.front(), right.front())) {
    left = left.subspan(1);
    right = right.subspan(1);
  }
  while (both_go_on() && pairs_off(left.back(), right.back())) {
    left = left.first(left.size() - 1);
    right = right.first(right.size() - 1);
  }
  if (left.size() == all_left.size()) return split_lists(run, flaw, all_left, all_right, repairs);
  const TermId right_rest = run.theory.concatenated(right);
  run.add(Equality{run.theory.concatenated(left), right_rest, flaw.parts});
  return Status::settled;
}

// The part n of one list lies somewhere in the other list U.X, where U is an atom. Either n = U, or n is
// within X. If the intruder has to know X, then the second case means that the intruder has to know n. If
// not, nothing follows. These are only consequences of the equation, which is still solved in the end.
Status examine(PartialRun& run, const Placement& flaw, Repairs& repairs) {
  for (const TermId place : run.bindings.parts(flaw.list)) {
    if (run.bindings.are_same(place, flaw.term)) return Status::settled;
    if (!run.bindings.is_open(place)) {
      if (!run.bindings.clash(place, flaw.term))
        repairs.add([&run, place, part = flaw.term] { run.equate(part, place); });
      continue;
    }
    const Need* need = need_of(run, place);
    if (need == nullptr) return Status::idle;
    repairs.add([&run, part = flaw.term, point = need->by] { run.need(part, point); });
  }
  return Status::open;
}

}  // namespace sate::backward
