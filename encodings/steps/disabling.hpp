// Which actions get in each other's way within a parallel step, and the order that avoids most of it.
//
// An effect disables an operator if it falsifies a precondition, or changes a fluent in the condition of an
// effect (Rintanen's "affects"). A pair does not count if the other axioms already keep it out of one step:
// when its preconditions, or its effects, contradict each other or an invariant.
#pragma once

#include "sate/transform/planning/layers.hpp"
#include "sate/transform/planning/reduce.hpp"

namespace sate::steps {

// The effects that falsify one literal, and the operators that rely on it.
struct Threat {
  struct Pair {
    std::uint32_t breaker = 0;  // both are indices into the lists below
    std::uint32_t reader = 0;
  };

  std::vector<planning::EffectId> breakers;
  std::vector<std::uint32_t> readers;
  // The pairs that count. Where listing them would not be linear, all are taken to count.
  std::optional<std::vector<Pair>> pairs;
};

// With `ordered`, lasting preconditions need not hold when the step starts, and so exclude nothing.
std::vector<Threat> find_threats(const planning::ReducedTask& reduced,
                                 const planning::Occurrences& occurrences, bool ordered,
                                 const Budget& budget);

// The position of each operator in an exists-step. Each comes before those that disable it, except within a
// strongly connected component of the disabling graph. Beyond that, earlier layers come first, so that an
// operator tends to follow those that enable it.
std::vector<std::uint32_t> execution_order(const std::vector<Threat>& threats, const planning::Layers& layers,
                                           const Budget& budget);

}  // namespace sate::steps
