// A sound over-approximation of the scenario, by abstract interpretation (Cousot and Cousot): what may fire,
// what the intruder may synthesise, and which values a variable may take. It ignores order, negation and the
// ties between variables. It keeps the formula small, and that pays most under xor: of the many factors that
// look as if they could cancel each other, few can.
//
// It is the least fixed point of two steps. An event whose tests may all pass fires, which lets values flow
// into its variables and gives its messages to the intruder. And the intruder analyses those messages.
//
// It is sound by induction on a run: each event that happens is marked, each message that the intruder takes
// apart is an instance of an analysed term, and each value is allowed by all the sources of its variable.
//
// Equal instances are merged, so the cost does not grow with the number of sessions. Two occurrences of a
// variable may then have different values. That keeps every equation true as long as nothing cancels, since
// terms are only compared part by part and exponents are paired off in every way. Where factors or exponents
// may cancel, equal instances therefore stay apart. Once the intruder may have analysed a value of which
// nothing is known, the approximation has lost track, and answers yes to everything.
#pragma once

#include "symbolic/approximation/abstract_state.hpp"
#include "symbolic/unrolling/fact_index.hpp"

namespace sate::symbolic {

class Approximation {
 public:
  // Unless it is `wanted`, it does no work and answers yes to everything.
  Approximation(const Scenario& scenario, const StaticAnalysis& statics, Theory& theory, bool wanted,
                bool intruder_keys, const Budget& budget);

  bool may_fire(EventId event) const {
    return state_.has_lost_track || fired_[merges_ ? scenario_.events[event].original : event];
  }
  bool may_equal(TermId left, TermId right);
  bool may_synthesise(TermId term);
  // Whether the value of the variable may be an atom that the intruder made.
  bool may_be_own(TermId variable) {
    return state_.has_lost_track ||
           may_equal(variable, terms_.constant("?", terms_.type(variable), Origin::intruder));
  }
  // From now on its answers do not throw TooManyEquations.
  void lift_limit() { state_.equations.lift_limit(); }

 private:
  // One part of a guard: a message from the intruder, or else a term that has to equal one of the offers.
  struct Test {
    TermId pattern = no_term;  // with holes
    bool is_message = false;
    std::vector<Effect> offers;  // each counts once its event has fired
  };

  // approximation.cpp
  void find_fixed_point(const Budget& budget);
  std::vector<Test> tests_of(const Event& event, FactIndex& facts);
  void try_event(EventId id, const std::vector<Test>& tests);
  void analyse(TermId term);
  TermId merged(TermId term);

  // value_flow.cpp
  void supply(TermId pattern);
  void supply_sum(TermId pattern);
  void match(TermId pattern, TermId term);
  void follow(EquationId id);
  void assign(TermId variable, TermId value);
  void make_wild(TermId pattern);
  void set(bool& flag) { state_.has_changed |= !std::exchange(flag, true); }

  const Scenario& scenario_;
  Theory& theory_;
  Terms& terms_ = theory_.terms;
  AbstractState state_;
  bool intruder_keys_;
  bool merges_;
  std::vector<bool> fired_;
  std::vector<bool> reached_;
  IdSet<EquationId> followed_;  // in this round
  IdMap<TermId, TermId> merged_;
};

}  // namespace sate::symbolic
