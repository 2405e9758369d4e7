// The axiom families. Each is defined in the file of its name, which opens with its formula. There, l is a
// literal now, l' the same in the next state, a an action, and e an effect that fires.
#pragma once

#include "encodings/steps/actions.hpp"

namespace sate::steps {

struct Threat;

void add_initial_state(Builder& step);
void add_goal(Builder& step, const Condition& goal);
void add_invariants(Builder& step, const std::vector<planning::Literals>& cliques);

// Exists-step has a `position` for each operator, by which they execute.
void add_preconditions(Builder& step, const Actions& actions, std::span<const std::uint32_t> position = {});
void add_effects(Builder& step, const Actions& actions);

// With the at-least-one axiom.
void add_classical_frame(Builder& step, const Actions& actions);
void add_explanatory_frame(Builder& step, const Actions& actions);

void add_exclusion(Builder& step, const Actions& actions, bool pairwise);
// Forall-step without a `position` for each operator, exists-step with one.
void add_interference(Builder& step, const Actions& actions, const std::vector<Threat>& threats,
                      std::span<const std::uint32_t> position, bool pairwise);

// Not a family: see Support. `ordered` is for exists-step.
std::optional<Support> support_of(const Builder& step, const Actions& actions, bool ordered);

// Writes to the family that is open, in linear size unless `pairwise`. Defined in exclusion.cpp.
void add_at_most_one(Builder& step, std::span<const Lit> lits, bool pairwise);

}  // namespace sate::steps
