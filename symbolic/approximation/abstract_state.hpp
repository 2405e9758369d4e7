// The abstract state of the approximation: where the value of each variable may come from, and which terms
// the intruder may have analysed. Both only grow.
//
// A variable gets its value at one event, and every part of the guard that mentions it has a say. Each such
// part is a source. To keep the sources apart, the variable is replaced in each part by a hole, a new
// variable of its own. A value is possible if all the sources of one event allow it.
#pragma once

#include <array>
#include <deque>

#include "symbolic/static_analysis.hpp"
#include "symbolic/unification/equations.hpp"

namespace sate::symbolic {

// What one part of a guard allows as the value of one variable.
struct ValueSource {
  bool is_supplied = false;  // anything that the intruder can synthesise
  bool is_wild = false;      // anything at all
  TermList flow;             // any instance of these terms
  TermList within;           // any stretch of these untyped lists
  TermId mask = no_term;     // for a factor of a received sum: what the intruder adds to the other factors

  bool allows_anything() const { return is_wild || !within.empty(); }
};

// The sources of a variable at one event, the most telling one first. That one decides what is given away
// when the variable is analysed; any would be sound.
using Binding = std::vector<ValueSource*>;

class AbstractState {
 public:
  AbstractState(Theory& algebra, const StaticAnalysis& found, const Budget& budget)
      : theory(algebra),
        terms(algebra.terms),
        statics(found),
        variants(algebra, found.sum_variables, {}),
        equations(algebra, variants, budget) {}

  // Each variable that the event binds gets a new binding. Between the two calls, with_holes() adds a source
  // to it for each part of the guard that mentions it. A variable that none mentions may be anything.
  void start_bindings(const Event& event);
  TermId with_holes(const Event& event, TermId part);
  void finish_bindings(const Event& event);
  // A variable of no event, which may be anything that the intruder can synthesise.
  void supply(TermId variable) {
    bindings_[variable] = {{&sources_.emplace_back(ValueSource{.is_supplied = true})}};
  }
  // Null if the term is no hole.
  ValueSource* source_of(TermId term) const { return holes_.contains(term) ? holes_.at(term) : nullptr; }
  bool has_hole(TermId term) const;
  // Null if no event binds the variable.
  const std::vector<Binding>* bindings_of(TermId variable) const {
    return bindings_.contains(variable) ? &bindings_.at(variable) : nullptr;
  }

  void add_analysed(TermId term);
  bool is_analysed(TermId term) const { return is_analysed_.contains(term); }
  const TermList& analysed() const { return analysed_; }
  const TermList& analysed_with(Op op) const { return by_operator_[static_cast<std::size_t>(op)]; }

  // These two note a change if they make one.
  void set(bool& flag) { has_changed = !std::exchange(flag, true) || has_changed; }
  void add(TermList& list, TermId term) { has_changed = add_once(list, term) || has_changed; }

  Theory& theory;
  Terms& terms;
  const StaticAnalysis& statics;
  Variants variants;
  Equations equations;
  bool has_changed = false;
  bool has_lost_track = false;  // the intruder may have analysed anything

 private:
  TermId new_hole(TermId variable);
  TermId new_variable(TermId type, bool is_sum_variable);

  std::deque<ValueSource> sources_;
  IdMap<TermId, ValueSource*> holes_;
  IdMap<TermId, std::vector<Binding>> bindings_;
  TermList analysed_;
  IdSet<TermId> is_analysed_;
  std::array<TermList, static_cast<std::size_t>(Op::other) + 1> by_operator_;
};

}  // namespace sate::symbolic
