// A step formula as a DIMSPEC transition system, whose goal is that any of the formula's goals holds.
#pragma once

#include "encodings/steps/formula.hpp"
#include "sate/transition_system.hpp"

namespace sate::steps {

// Variable k of the step becomes k + 1. Layers have no place in the format; they follow from the clauses.
TransitionSystem transition_system_of(const StepFormula& formula);

}  // namespace sate::steps
