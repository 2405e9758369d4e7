// The abstract state of the approximation: where the value of each variable may come from, and which terms
// the intruder may have analysed. Both only grow.
//
// A variable gets its value at one event, and every part of the guard that mentions it has a say. To keep
// these sources apart, the variable is replaced in each part by a hole, a new variable of its own. So if
// N.{N}k is received, one hole takes whatever the intruder supplies, another takes the nonces that were sent
// under k, and N may take a value only if both do.
//
// The state answers two questions. Each occurrence of a variable is taken on its own, so a no is certain and
// a yes is not.
//
//   X = t            if each source of X is supplied and t may be synthesised, or has a term that may equal t
//   synthesise(X)    if each source of X is supplied, or has a term that may be synthesised
//   synthesise(t)    if its arguments may be, or the needs of a construction, or it may equal an analysed
//   term
//
// Other equations are reduced by the rules that the formula uses.
//
// This intruder can put on and take off any exponent, and so knows exp(g,x) just if g is known. That is more
// than the real one can do, and it stays true whatever cancels. Sums are the subject of usable_sums.hpp.
#pragma once

#include <array>
#include <deque>

#include "symbolic/approximation/inductive_answers.hpp"
#include "symbolic/approximation/usable_sums.hpp"
#include "symbolic/static_analysis.hpp"
#include "symbolic/unification/equations.hpp"

namespace sate::symbolic {

// What one part of a guard allows as the value of one variable.
struct ValueSource {
  bool is_supplied = false;  // anything that the intruder can synthesise
  bool is_wild = false;      // anything at all
  TermList flow;             // any instance of these terms
  TermId mask = no_term;     // for a factor of a received sum: what the intruder adds to the other factors
};

// The sources of a variable at one event, the most telling one first. That one decides what is given away
// when the variable is analysed; any would be sound.
using Binding = std::vector<ValueSource*>;

class AbstractState {
 public:
  AbstractState(Theory& theory, const StaticAnalysis& statics, bool intruder_keys, const Budget& budget)
      : variants(theory, statics.sum_variables, {}),
        equations(theory, variants, budget),
        sums(*this, theory),
        theory_(theory),
        has_sums_(statics.has_sums),
        intruder_keys_(intruder_keys),
        is_analysed_(statics.in_clear) {}

  // These two add a source to the last binding of the variable.
  void add_source(TermId variable, const ValueSource& source) {
    bindings[variable].back().push_back(&sources_.emplace_back(source));
  }
  TermId new_hole(TermId variable);
  // A variable of no event, which may be anything that the intruder can synthesise.
  void supply(TermId variable) {
    bindings[variable] = {{&sources_.emplace_back(ValueSource{.is_supplied = true})}};
  }
  // Null if the term is no hole.
  ValueSource* source_of(TermId term) const { return holes_.contains(term) ? holes_.at(term) : nullptr; }
  bool has_hole(TermId term) const;

  void add_analysed(TermId term);
  bool is_analysed(TermId term) const { return is_analysed_.contains(term); }
  const TermList& analysed() const { return analysed_; }
  const TermList& analysed_with(Op op) const { return by_operator_[static_cast<std::size_t>(op)]; }

  bool may_hold(EquationId id);
  bool may_all_hold(const Conjunction& parts);
  bool may_equal(TermId left, TermId right) { return may_hold(equations.unify(left, right)); }
  bool may_synthesise(TermId term);
  bool may_synthesise_all(std::span<const TermId> parts);
  bool may_compose(TermId term);

  IdMap<TermId, std::vector<Binding>> bindings;  // by variable: one for each event that binds it
  Variants variants;
  Equations equations;
  bool has_changed = false;
  bool has_lost_track = false;  // the intruder may have analysed anything
  InductiveAnswers answers{has_changed};
  UsableSums sums;

 private:
  TermId new_variable(TermId type, bool is_sum_variable);
  template <class Allows>
  bool all_sources(TermId variable, Allows allows);
  bool may_take(TermId variable, TermId value);
  bool decide(const Equation& equation);
  bool decide_synthesis(TermId term);

  Theory& theory_;
  Terms& terms_ = theory_.terms;
  bool has_sums_;
  bool intruder_keys_;
  std::deque<ValueSource> sources_;
  IdMap<TermId, ValueSource*> holes_;
  TermList analysed_;
  IdSet<TermId> is_analysed_;  // or received in the clear, and so known without that
  std::array<TermList, static_cast<std::size_t>(Op::other) + 1> by_operator_;
};

}  // namespace sate::symbolic
