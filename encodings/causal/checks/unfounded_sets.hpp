// Checks that a model's reasons can be put in order, and learns from those that cannot.
//
// If the target is not founded, some set U of true nodes rests only on itself. The earliest node of any set
// has a reason outside the set, which gives the loop formula of answer-set solving (Lin and Zhao):
//
//   some node of U is true  ->  some support from outside U is true
//
// It rules out every cycle through U at once, not just the one in this model.
#pragma once

#include <optional>

#include "encodings/causal/checks/sums.hpp"

namespace sate::causal {

// The events that `target` rests on, in order; or nothing, after adding loop formulas that the model breaks.
std::optional<std::vector<EventId>> founded_order(Graph& graph, Sums* sums, const Assignment& model,
                                                  NodeId target);

}  // namespace sate::causal
