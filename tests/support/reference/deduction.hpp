// The lazy intruder: rules that reduce a deduction constraint until its target is a variable, which any
// value of the intruder's own satisfies (Millen and Shmatikov; for exponents and sums, Chevalier, Kuesters,
// Rusinowitch and Turuani, 2003).
//
// Why no solution is lost. Fix a solution, give the intruder the messages one at a time, and let it derive
// all that it can after each. Every term then has a first derivation, whose premises come earlier, and the
// rules have a case for each last step that the derivation can have:
//   - the intruder composes the target from its arguments, or raises its base to a bag of exponents that it
//     knows;
//   - the intruder adds up terms, each of which is a factor of the target or a sum that it has found;
//   - the intruder makes a key pair;
//   - the intruder finds the target, or a power that it raises to the target, by taking a message apart. That
//     is to split a pair, to apply a destructor to arguments that the intruder builds around the message, to
//     raise a power until its base is left, to take a root, or to add to a sum until a factor is left.
// A first derivation never needs a term that comes later, which ends circular attempts. Nor does it take
// apart a term that the intruder had before the message. The constraints are solved from the lowest level up,
// so this covers each variable that the intruder has supplied, and the rules need never guess what is inside
// one. Where a destructor looks into such a variable, its equation gives the variable a shape, and that
// reopens the constraint by which the intruder supplied it.
//
// The rules relax a system where the intruder takes apart an open variable that it has not supplied, where a
// factor that the intruder does not know may be a sum, and where a base that is not a variable or its inverse
// may be a power.
#pragma once

#include <memory>

#include "sate/replay/protocol/intruder.hpp"
#include "tests/support/reference/system.hpp"

namespace sate::reference {

class LazyIntruder {
 public:
  LazyIntruder(Language& language, bool makes_keys);

  // The position of the first constraint that is not solved, or their number.
  std::size_t first_unsolved(const System& system) const;
  // Adds the cases of that constraint.
  void reduce(System system, std::size_t position, Cases& cases);

 private:
  class Reduction;

  bool is_solved(const Constraint& constraint) const;
  // The concrete intruder that has the first messages and the variables that must be known by then. It takes
  // variables for atoms, so what it derives is derivable in every solution.
  Intruder& intruder_at(const System& system, std::size_t level);

  Language& language_;
  bool makes_keys_;
  Symbol list_;
  std::vector<std::pair<Symbol, std::size_t>> ways_in_;  // the arguments that some rule takes its result from
  IdMap<TermId, std::unique_ptr<Intruder>> intruders_;   // by the list of what they were given
};

}  // namespace sate::reference
