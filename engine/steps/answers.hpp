// Turns what a search over horizons has found into replayed plans, and those into a Result. Both solving and
// the decoding of an outside solver's model end here.
#pragma once

#include "encodings/steps/encode.hpp"
#include "engine/steps/horizons.hpp"

namespace sate::steps {

// The actions of `run`, replayed, stripped and replayed again. Throws InternalError if they do not replay.
std::vector<ActionId> checked_plan(const Task& task, const Condition& goal, const TaskEncoding& encoding,
                                   const Run& run, const Budget& budget);

// Adds the bound on steps, if the search had one.
void add_step_bound(Result& result, const PlanSearch& search);

Result result_of(const Task& task, const PlanSearch& search, const Options& options);
// Replays the run of a goal that was reached.
Result result_of(const TransitionSystem& system, const StepFormula& formula, const HorizonSearch& search,
                 const Options& options);

}  // namespace sate::steps
