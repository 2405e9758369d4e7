// Says why a transition never fires, in terms that help to repair the model.
#pragma once

#include "engine/causal/honest.hpp"
#include "sate/result.hpp"

namespace sate::causal {

// Messages are shown with the values that they have in the honest run, as far as that gets.
std::vector<DeadTransition> dead_transitions(CheckContext& context, const Coverage& coverage,
                                             const HonestRun& honest);

// Warns of each role that completes only with the intruder's help, at the transition where it stalls without.
std::vector<Diagnostic> stalled_roles(CheckContext& context, const Coverage& coverage, HonestRun& honest);

}  // namespace sate::causal
