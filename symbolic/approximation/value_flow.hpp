// The transfer functions of the approximation: what a guard that passes says about the sources of its holes.
//
// If the intruder delivers a pattern, he either puts it together, and then supplies its parts, or it equals
// an analysed term. If a pattern equals a term, the parts of the term flow into the holes that stand opposite
// them. Where a variable stands opposite, its own sources are followed. Whatever is harder to follow makes a
// hole wild.
#pragma once

#include "symbolic/approximation/possibility.hpp"

namespace sate::symbolic {

class ValueFlow {
 public:
  ValueFlow(AbstractState& state, Possibility& possibility, bool intruder_keys)
      : state_(state), possibility_(possibility), intruder_keys_(intruder_keys) {}

  // Each equation is followed once in a round.
  void start_round() { followed_.clear(); }
  // The intruder delivers an instance of `pattern`.
  void supply(TermId pattern);
  // An instance of `pattern` equals an instance of `term`.
  void match(TermId pattern, TermId term);

 private:
  void supply_sum(TermId pattern);
  void supply_power(TermId pattern);
  void follow(EquationId id);
  void follow_linear(TermId sum);
  void follow_overlap(TermId pattern, TermId list);
  void assign(TermId variable, TermId value);
  void make_wild(TermId pattern);

  AbstractState& state_;
  Theory& theory_ = state_.theory;
  Terms& terms_ = state_.terms;
  Possibility& possibility_;
  bool intruder_keys_;
  IdSet<EquationId> followed_;
};

}  // namespace sate::symbolic
