// Everything that a run of the scenario could rest on: the rules by which the intruder may derive what the
// events wait for (derivations.hpp), and the candidate values of each variable (candidates.hpp).
//
// The two feed each other, since a rule may need an equation and a new candidate may be needed or analysed in
// turn. This file starts them off from the events and runs them to their least fixed point. docs/causal.md
// has the argument that nothing else is needed.
#pragma once

#include "symbolic/deduction/intruder_rules.hpp"

namespace sate::symbolic {

class Closure : DeductionContext {
 public:
  // Covers the steps and the `queries` that may fire.
  Closure(const DeductionContext& context, std::vector<EventId> queries, const Budget& budget);

  using DeductionContext::is_passive;
  // The ways in which a passive network can bring the message to the event.
  DerivationRules deliveries(EventId receiver, TermId message);

  Candidates candidates;
  Derivations derivations;
  IntruderRules rules;
  FactIndex facts;  // of the events that may fire

 private:
  void add_sends(EventId id);
  TermList prompts_for(TermId message);
  void add_guard(EventId id);
  void add_fact_tests(const Guard& guard);
  void add_undetermined();
  void perform(ClosureTask task);

  std::vector<Effect> sent_;  // over a passive network
};

}  // namespace sate::symbolic
