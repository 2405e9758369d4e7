// Backward relevance. A literal is wanted if a goal or the precondition of a relevant operator has it, and an
// operator is relevant if it can make a wanted literal. Both values of a fluent in the condition of its
// effects are wanted. Leaving the other operators out of a plan leaves a plan.
#pragma once

#include "sate/transform/planning/operator.hpp"

namespace sate::planning {

struct Relevance {
  std::vector<bool> operators;
  std::vector<bool> literals;  // those that are wanted
};

Relevance relevance_to_goals(const Task& task, const std::vector<Operator>& operators, const Budget& budget);

// The same for the task's own actions, which must have no conditional effects.
Relevance relevance_to_goals(const Task& task, const Budget& budget);

}  // namespace sate::planning
