// What a scenario's terms say about it before any search: how each variable is used, where it gets its value,
// and so whether the search will be complete.
#pragma once

#include <string>

#include "symbolic/unrolling/scenario.hpp"

namespace sate::symbolic {

struct StaticAnalysis {
  StaticAnalysis(const Scenario& scenario, Theory& theory, bool find_forwarding);

  bool has_sums = false;
  bool repeats_parts = false;  // untyped: some list has one variable twice, as in X.a.X
  TermList exponents;
  TermList atoms;  // constants and their inverses, but no ids of instances
  // The general variables that are factors of a sum, and those inside its other factors: Y = Z + h(Y) has a
  // solution, but no candidate for Y gives it.
  IdSet<TermId> sum_variables;
  IdSet<TermId> power_variables;  // the other general variables that are the base of a power
  IdSet<TermId> in_clear;  // parts of received messages: the intruder had them before anyone sent them on
  // The terms of the scenario that have an opening with a narrowing. No other term is opened in such a way,
  // or else each narrowing could bring a term for the next. Nothing is lost: the intruder gains nothing by
  // opening what it has built itself, and any other message is the value of a term that the scenario writes.
  IdSet<TermId> narrowed;
  // Nothing that was sent or tested pins these down, as with X and Y in a received xor(X',Y').
  TermList undetermined;
  // Each says why the search may miss an attack.
  std::vector<std::string> caveats;
};

}  // namespace sate::symbolic
