// A sound over-approximation of the scenario, by abstract interpretation (Cousot and Cousot): what may fire,
// what the intruder may synthesise, and which values a variable may take. It ignores order, negation and the
// ties between variables. Many goals end here, and for the others it keeps the formula small.
//
// It is the least fixed point of two steps. An event whose tests may all pass fires, which lets values flow
// into its variables (value_flow.hpp) and gives its messages to the intruder. And the intruder analyses what
// he has.
//
// It is sound by induction on a run: each event that happens is marked, each message that the intruder takes
// apart is an instance of an analysed term, and each value is allowed by all the sources of its variable.
//
// Equal instances are merged, so the cost does not grow with the number of sessions. Two occurrences of a
// variable may then have different values. That keeps every equation true as long as nothing cancels, since
// terms are only compared part by part and exponents are paired off in every way. With xor, equal instances
// therefore stay apart. Where exponents may cancel, or where it loses track of an analysed value, it answers
// yes to everything but what exposure.hpp rules out.
#pragma once

#include "symbolic/approximation/exposure.hpp"
#include "symbolic/approximation/value_flow.hpp"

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
  bool may_be_own(TermId variable);
  // From now on its answers do not throw TooManyEquations.
  void lift_limit() { state_.equations.lift_limit(); }

 private:
  // One part of a guard.
  struct Test {
    enum class Kind : std::uint8_t { known, present, equal };
    Kind kind = Kind::known;
    TermId pattern = no_term;  // with holes
    TermId other = no_term;    // what the pattern of an equation is compared with
    // Of the first `screened` facts, those that do not clash with the pattern.
    TermList facts;
    std::size_t screened = 0;
  };

  void find_fixed_point(const StaticAnalysis& statics, const Budget& budget);
  std::vector<Test> tests_of(const Event& event);
  bool is_reached(LocationId location) const {
    return reached_[location] || scenario_.locations[location].in.empty();
  }
  void try_event(EventId id);
  bool may_pass(Test& test);
  void let_values_flow(const Test& test);
  void analyse(TermId term);
  TermId merged(TermId term);

  const Scenario& scenario_;
  AbstractState state_;
  Possibility possibility_;
  ValueFlow flow_;
  std::optional<Exposure> exposure_;  // once it has lost track
  bool merges_;
  std::vector<bool> fired_;
  std::vector<bool> reached_;
  std::vector<std::vector<Test>> tests_;  // by event
  TermList facts_;                        // that may hold
  IdMap<TermId, TermId> merged_;
};

}  // namespace sate::symbolic
