// A Task or a transition system as one step's clauses, and a model of those as a plan.
#pragma once

#include "encodings/steps/formula.hpp"
#include "sate/options.hpp"
#include "sate/transition_system.hpp"

namespace sate::steps {

struct TaskEncoding {
  struct Choice {
    ActionId action{};
    std::vector<Lit> signature;  // all true when it is taken
  };

  Encoding kind = Encoding::exists;
  StepFormula formula;
  std::vector<Choice> choices;  // in the order in which one step executes them
  std::size_t fluents = 0;      // that have a variable

  std::vector<ActionId> plan_of(const Run& run) const;
};

// Resolves Encoding::automatic. Throws InputError for options that do not go together.
Encoding step_encoding(const Options& options);
bool is_linear(Encoding encoding);
std::string_view name_of(Encoding encoding);

TaskEncoding encode(const Task& task, const Options& options, const Budget& budget);
// Only the variables that occur in a clause are kept.
StepFormula encode(const TransitionSystem& system, const Budget& budget);

}  // namespace sate::steps
