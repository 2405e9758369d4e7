// Instantiates a rule as an event. Whatever can be settled without the solver is settled here: a variable
// that an equation defines is replaced, a variable of compound type becomes a term of atomic variables, and a
// rule whose tests cannot hold gives no event.
#pragma once

#include "symbolic/unrolling/scenario.hpp"

namespace sate::symbolic {

// Makes the scenario's variables and fresh constants, named NAME#n after the rule's variable.
class Leaves {
 public:
  explicit Leaves(Theory& theory) : theory_(theory) {}

  // A term of new variables for any value of `type`.
  TermId any_value(TermId named_after, TermId type);
  // Another variable or fresh constant like `leaf`.
  TermId like(TermId leaf, Origin origin);

  TermList made;

 private:
  std::string name_after(TermId leaf);

  Theory& theory_;
  unsigned count_ = 0;
};

class Binder {
 public:
  // `iteration` holds the leaves made for this iteration of the rule, which all its events share.
  Binder(Theory& theory, Leaves& leaves, Substitution& iteration, IdSet<TermId>& universal)
      : theory_(theory),
        terms_(theory.terms),
        leaves_(leaves),
        iteration_(iteration),
        universal_(universal) {}

  // Each returns false if the rule cannot fire.
  bool match(TermId pattern, TermId value);
  // A variable of a negated test is universal unless it is in the positive tests or among `outputs`.
  bool test(const Guard& guard, const TermList& outputs);

  // All that it takes to fire the transition in this state. It also gives the event its effects.
  bool take(const Transition& transition, TermId state);

  TermId instance(TermId pattern);

  Event event;

 private:
  void make_fresh(TermId variable);
  TermId new_value(TermId variable);
  bool assign(TermId variable, TermId value);
  bool is_bound(TermId pattern) const;
  bool solve_equations();
  bool solve_one();
  bool equate(TermId left, TermId right);
  void name_sums(const TermList& received);
  bool test_negations(const Guard& guard);

  Theory& theory_;
  Terms& terms_;
  Leaves& leaves_;
  Substitution& iteration_;
  IdSet<TermId>& universal_;
  std::vector<Comparison> equations_;  // between patterns
  std::vector<Comparison> deferred_;   // a pattern and a value
  bool negated_ = false;
};

}  // namespace sate::symbolic
