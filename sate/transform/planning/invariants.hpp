// Two-literal invariants: pairs of literals that no reachable state has together.
//
// The pairs that may occur are a least fixed point (the h2 approximation). It starts from the pairs of the
// initial state. An operator whose preconditions may pairwise occur adds the pairs of what it makes with
// each other, and with each literal that may accompany all its preconditions and that it leaves alone.
// The relation is a bit matrix, so in a large task only some literals are tracked, or none.
#pragma once

#include <span>

#include "sate/transform/planning/bits.hpp"
#include "sate/transform/planning/operator.hpp"

namespace sate::planning {

class Invariants {
 public:
  // Knows nothing.
  explicit Invariants(std::size_t fluent_count);
  // Takes the task's mutex groups as given.
  Invariants(const Task& task, const std::vector<Operator>& operators, const Budget& budget);

  // False if it is proved that the two never hold together.
  bool together(Literal one, Literal other) const { return rows_[slot(one)].has(slot(other)); }
  bool possible(Literal literal) const { return together(literal, literal); }

  // Sets `found` to what may hold together with each of `literals`; `among` reads it.
  void companions(std::span<const Literal> literals, Bits& found) const;
  bool among(Literal literal, const Bits& found) const { return found.has(slot(literal)); }
  bool among(std::span<const Literal> literals, const Bits& found) const {
    return std::all_of(literals.begin(), literals.end(), [&](Literal each) { return among(each, found); });
  }

  // Sets of possible literals of which at most one holds: `groups`, then more until every invariant is in
  // one. When those others have `limit` literals in all, the remaining invariants are forgotten.
  std::vector<Literals> cover(std::vector<Literals> groups, std::size_t limit, const Budget& budget);

 private:
  class FixedPoint;

  std::size_t slot(Literal literal) const { return slot_of_[index(literal)]; }
  void narrow(std::span<const Literal> literals, Bits& found) const;
  std::vector<Bits> exclusions() const;

  // Slot 0 stands for "true", and for each literal that is not tracked. So its row is what can hold at all.
  std::vector<std::uint32_t> slot_of_;
  Literals tracked_;  // by slot
  std::vector<Bits> rows_;
};

}  // namespace sate::planning
