// Reachability layers: the first step at which each operator could apply and each literal could hold, if
// no literal were ever lost. Before its layer a variable is a constant, and is left out of the formula.
#pragma once

#include <limits>
#include <span>

#include "sate/transform/planning/operator.hpp"

namespace sate::planning {

inline constexpr unsigned never = std::numeric_limits<unsigned>::max();

struct Layers {
  std::vector<unsigned> of_literal;
  std::vector<unsigned> of_operator;

  unsigned of(const Condition& condition) const;
  // Those of earlier layers first.
  std::vector<std::uint32_t> operators_in_order() const;
};

// With a `position` for each operator, a lasting precondition may also be made earlier in the same step.
Layers reachability_layers(const std::vector<Operator>& operators, const Occurrences& occurrences,
                           const Literals& initial, std::span<const std::uint32_t> position,
                           const Budget& budget);

}  // namespace sate::planning
