// A constraint system (Millen and Shmatikov, "Constraint solving for bounded-process cryptographic protocol
// analysis", 2001) stands for all the runs that take the same transitions in the same order. Its variables
// are the intruder's choices, and a solution gives them values that satisfy every constraint.
//
// The solver rewrites a system into cases. Each rule keeps every solution in at least one case, so a system
// with no case left has no solution. A rule need not be exact: where it has no finite list of cases, one of
// its cases drops the constraint. Such a system is `relaxed`, and may have solutions that are no runs.
#pragma once

#include <cstdint>
#include <vector>

#include "sate/protocol.hpp"
#include "sate/replay/protocol/algebra.hpp"

namespace sate::reference {

// The intruder can derive `target` from the first `level` messages.
struct Constraint {
  std::size_t level = 0;
  TermId target = no_term;
  // If set, the intruder finds the target by taking this term apart, which is a part of message number
  // `message`.
  TermId source = no_term;
  // With `source`: what the intruder wants is this sum, and the target is a factor that it takes from another
  // sum.
  TermId sum = no_term;
  // The terms that the intruder derives only after the target, and a message before which it has none of
  // them.
  std::vector<TermId> later;
  std::size_t message = 0;
};

// A firing whose values, as the arguments of one term, may still have variables.
struct Event {
  std::size_t instance = 0;
  std::size_t transition = 0;
  TermId values = no_term;
};

struct System {
  std::vector<TermId> messages;  // the initial knowledge, and then what each firing has sent
  std::vector<TermId> states;
  std::vector<TermId> facts;
  std::vector<Event> events;
  std::vector<Comparison> equations;
  std::vector<Comparison> disequations;  // each holds for every value of its universal variables
  std::vector<Constraint> constraints;   // by level
  unsigned variables = 0;                // how many have been made
  unsigned fuel = 0;                     // for the rules that could go on for ever
  bool relaxed = false;

  // Says whether that much fuel was left.
  bool spend(unsigned amount) {
    if (fuel < amount) return false;
    fuel -= amount;
    return true;
  }
};

using Cases = std::vector<System>;

inline void add_relaxed(Cases& cases, System system) {
  system.relaxed = true;
  cases.push_back(std::move(system));
}

// The terms of constraint systems. All are in normal form, and a variable has a simple type or one of the
// sorts below. A variable is open if it can stand for more than atoms.
class Language {
 public:
  Language(Terms& store, bool untyped);

  TermId variable(System& system, TermId sort);
  // A variable that stands for every value in a disequation.
  TermId universal(System& system, TermId sort);
  bool is_universal(TermId variable) const { return terms.name(variable).starts_with('!'); }
  bool has_sort(TermId term, TermId sort) const {
    return terms.is_variable(term) && terms.type(term) == sort;
  }
  bool is_open(TermId term) const;
  bool is_own(TermId term) const { return has_sort(term, own_key) || has_sort(term, own_message); }
  // A bag, or the inverse of one: the bag of its members' inverses.
  bool is_bag(TermId term) const { return has_sort(without_inverse(term), bag); }
  TermId without_inverse(TermId term) const { return terms.op(term) == Op::inv ? terms.arg(term, 0) : term; }
  // The intruder's own value for a variable, different from that for any other.
  TermId invented(TermId variable);

  // These three never say no where some instance of the terms says yes.
  bool may_have_root(TermId term, Op root) const;
  bool may_equal(TermId left, TermId right) const;
  bool may_cancel(const std::vector<TermId>& exponents) const;
  // Whether the root of the term can depend on the values of its variables.
  bool is_flexible(TermId term) const;

  TermId sum(TermId left, TermId right);
  TermId raised(TermId base, TermId exponent) { return algebra.raised(base, {&exponent, 1}); }
  std::vector<TermId> inverses(std::vector<TermId> exponents);

  // Inverting, raising and adding can be undone, so an equation can be solved for an open variable that
  // stands under these alone: exp(X,a) = c has the one solution X = exp(c,inv(a)). Gives each such variable
  // of `term` with its value. Any one of these bindings is equivalent to the equation.
  Substitution solutions(TermId term, TermId value);

  // A bag gets any number of values, and another variable one.
  TermId substituted(TermId term, TermId variable, std::span<const TermId> values);
  void bind(System& system, TermId variable, std::span<const TermId> values);
  void bind(System& system, TermId variable, TermId value) { bind(system, variable, {&value, 1}); }

  Terms& terms;
  Algebra algebra;
  const TermId non_power;    // any message but a power
  const TermId non_inverse;  // any message but an inverse
  const TermId bag;          // any number of exponents, none of which cancels another
  const TermId own_key;      // a public key that the intruder has made, with its inverse
  const TermId own_message;  // the same without a type

 private:
  bool may_collapse_to(TermId sum, Op root) const;
  void add_solutions(TermId term, TermId value, Substitution& found);

  IdMap<std::uint64_t, TermId> variables_;  // by number and sort
};

}  // namespace sate::reference
