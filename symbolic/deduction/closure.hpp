// Everything that a run of the scenario could rest on: the rules by which the intruder may derive what the
// events wait for (derivations.hpp), and the candidate values of each variable (candidates.hpp).
//
// The two feed each other, since a rule may need an equation and a new candidate may be needed or analysed in
// turn. This file starts them off from the events and runs them to their least fixed point. docs/causal.md
// has the argument that nothing else is needed.
#pragma once

#include "symbolic/deduction/intruder_rules.hpp"

namespace sate::symbolic {

// A fact that an event, or the initial state, adds or deletes; or a message that an event sends.
struct Effect {
  EventId event = nothing;
  TermId term = no_term;
};

class Closure : DeductionContext {
 public:
  // Covers the steps and the `queries` that may fire.
  Closure(const DeductionContext& context, std::vector<EventId> queries, const Budget& budget);

  using DeductionContext::is_passive;
  // The ways in which a passive network can bring the message to the event.
  DerivationRules deliveries(EventId receiver, TermId message);
  // Those of the facts with the same predicate.
  const std::vector<Effect>& additions(TermId fact) { return additions_[terms.head(fact)]; }
  const std::vector<Effect>& deletions(TermId fact) { return deletions_[terms.head(fact)]; }

  Candidates candidates;
  Derivations derivations;
  IntruderRules rules;

 private:
  void add_effects(EventId id);
  void add_guard(EventId id);
  void add_fact_tests(const Guard& guard);
  void add_undetermined();
  void perform(ClosureTask task);

  IdMap<Symbol, std::vector<Effect>> additions_;
  IdMap<Symbol, std::vector<Effect>> deletions_;
  std::vector<Effect> sent_;  // over a passive network
};

}  // namespace sate::symbolic
