// Tasks for the tests, and a naive breadth-first search that shares nothing with the product.
#pragma once

#include <optional>
#include <random>
#include <string>

#include "engine/steps/search.hpp"
#include "sate/transition_system.hpp"

namespace sate::testing {

// Fluents are "f0", "f1", ... and actions "act(0)", "act(1)", ...
Task named_task(std::size_t fluents);
// The fluents that are true, and all that the goal needs, are numbers.
Action strips_action(const std::vector<int>& pre, const std::vector<int>& add, const std::vector<int>& del);
TaskGoal goal_of(const std::vector<int>& fluents, std::string name = "goal");

Task russian_dolls(int dolls);
// Each pigeon must take a hole and none gives one back. Invariants alone do not see that this can fail.
Task pigeons(int birds, int holes);
// A token walks from fluent 0 to fluent `length`.
Task corridor(int length);

// Up to 9 fluents, with negative preconditions, a mutex group and boolean goals.
Task random_task(unsigned seed, bool conditional_effects);
TransitionSystem random_system(unsigned seed);

bool is_plan(const Task& task, const std::vector<ActionId>& plan, const Condition& goal);
std::optional<unsigned> fewest_actions(const Task& task, const Condition& goal);
// A step is any set of actions that executes in every order, and always to the same state.
std::optional<unsigned> fewest_forall_steps(const Task& task, const Condition& goal);
std::optional<unsigned> fewest_transitions(const TransitionSystem& system);

PlanSearch searched(const Task& task, const Options& options);

inline constexpr std::array step_encodings{Encoding::classical, Encoding::explanatory, Encoding::forall,
                                           Encoding::exists};

// "LINE:COLUMN: message" of the InputError that `read` throws.
std::string refusal(const std::function<void()>& read);

}  // namespace sate::testing
