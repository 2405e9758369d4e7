// What a scenario's terms say about it before any search: which equations it needs, where each variable
// gets its value, and so whether the search will be complete.
#pragma once

#include <string>

#include "encodings/causal/scenario.hpp"

namespace sate::causal {

// Whether an exponent of the scenario may meet its inverse: the value of Theory::powers_cancel.
bool powers_may_cancel(const Scenario& scenario, const Theory& theory, bool intruder_keys);

struct Survey {
  Survey(const Scenario& scenario, const Theory& theory, bool find_forwarding);

  bool has_sums = false;
  bool repeats_parts = false;  // untyped: some list has one variable twice, as in X.a.X
  TermList powers;
  TermList atoms;  // constants and their inverses, but no ids of instances
  // The general variables that are factors of a sum, and those inside its other factors: Y = Z + h(Y) has a
  // solution, but no candidate for Y gives it.
  IdSet<TermId> sum_variables;
  IdSet<TermId> in_clear;  // parts of received messages: the intruder had them before anyone sent them on
  // Nothing that was sent or tested pins these down, as with X and Y in a received xor(X',Y').
  TermList undetermined;
  // Terms that honest agents only wait for. No value can leak as one of them.
  IdSet<TermId> only_awaited;
  // Each says why the search may miss an attack.
  std::vector<std::string> gaps;
};

}  // namespace sate::causal
