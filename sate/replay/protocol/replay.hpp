// Executes a Run on the protocol's own rules with concrete messages. Nothing is reported as an attack
// until it has replayed here, and this code shares no logic with the encodings.
//
// The values of a run need not be in normal form. Of the options, `untyped`, `intruder_keys` and `loops`
// matter.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sate/budget.hpp"
#include "sate/options.hpp"
#include "sate/protocol.hpp"
#include "sate/replay/protocol/intruder.hpp"

namespace sate {

// Why a step cannot be taken; nothing if it can.
using Refusal = std::optional<std::string>;

inline const Transition& transition_of(const Protocol& protocol, const Firing& firing) {
  return protocol.roles[protocol.instances[firing.instance].role].transitions[firing.transition];
}

// The variables that need a value: all but those that stand for every value.
std::vector<TermId> valued_variables(const Terms& terms, const Transition& transition);

// A state of the scenario. A copy goes its own way.
class Execution {
 public:
  // `algebra` must be over the protocol's terms.
  Execution(const Protocol& protocol, Algebra& algebra, const Options& options, const Budget& budget);

  // Takes the transition, or leaves the state as it is.
  Refusal fire(const Firing& firing);
  Refusal check(const Firing& firing);
  Refusal check(const Violation& violation);
  Refusal replay(const Run& run);

  Intruder& intruder() { return intruder_; }
  TermId state(std::size_t instance) const { return states_[instance]; }
  const std::vector<TermId>& facts() const { return facts_; }
  unsigned turns(std::size_t instance, std::size_t transition) const;

 private:
  Refusal check_values(const std::vector<TermId>& variables, const Substitution& values,
                       const std::vector<TermId>& fresh);
  Refusal check_fresh(const Transition& transition, const Substitution& values) const;
  Refusal check_guard(const Guard& guard, const Substitution& values);
  void add_fact(TermId fact);

  const Protocol* protocol_;
  Algebra* algebra_;
  const Budget* budget_;
  unsigned loops_;
  unsigned phase_ = 0;  // of the latest firing
  Intruder intruder_;
  std::vector<TermId> states_;
  std::vector<TermId> facts_;  // in the order in which they were added
  IdSet<TermId> is_fact_;
  IdSet<std::size_t> started_;            // instances
  IdSet<TermId> made_;                    // by new(), so far
  IdMap<std::uint64_t, unsigned> turns_;  // by instance and transition
};

// Why the run, with its violation if it has one, is not an execution of the protocol.
Refusal replay(Protocol& protocol, const Run& run, const Options& options, const Budget& budget);

// The attack without the firings that it does not need: none that is left can be dropped together with its
// instance's later ones. Where a dropped firing only supplied a fresh value, the intruder uses one of its
// own. Throws InternalError if `attack` does not replay; the result does.
Run shortened(Protocol& protocol, Run attack, const Options& options, const Budget& budget);

// The violations of `goals`, at most one of each, that hold at the end of a shortened attack and that need
// all its firings in the same sense.
std::vector<Violation> further_violations(Protocol& protocol, const Run& attack,
                                          const std::vector<std::size_t>& goals, const Options& options,
                                          const Budget& budget);

// The attack with the parts that honest agents have sent in the place of those that the intruder has made up,
// wherever it still replays with them.
Run with_genuine_parts(Protocol& protocol, Run attack, const Options& options, const Budget& budget);

}  // namespace sate
