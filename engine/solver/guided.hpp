// MiniSat's propagation and clause learning, with the decisions made by someone who knows the formula.
#pragma once

#include <optional>

#include "engine/solver/solver.hpp"

namespace sate {

// The solver's state at a decision. Literals must be of variables that occur in its clauses or before them.
struct PartialAssignment {
  bool is_true(Lit lit) const { return values[variable_of(lit) - 1] == (lit.code > 0 ? 0 : 1); }
  // How much the variable took part in recent conflicts.
  double activity(Lit lit) const { return activities[variable_of(lit) - 1]; }

  // A value is 0 for true, 1 for false and more for neither. Both arrays start at variable 1.
  const std::uint8_t* values;
  const double* activities;
};

class Guide {
 public:
  virtual ~Guide() = default;
  // An unassigned literal to make true. With none, the solver tries the remaining variables false, in order.
  virtual std::optional<Lit> decide(const PartialAssignment& assignment) = 0;
};

std::unique_ptr<Solver> make_guided_minisat(Guide& guide, const Budget& budget);

}  // namespace sate
