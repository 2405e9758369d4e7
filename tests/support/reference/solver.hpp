// Brings a constraint system into solved forms: systems without equations, whose constraints ask only for
// variables. Between them they have every solution of the system.
//
// Disequations are not solved but tested, as in OFMC (Basin, Moedersheim and Vigano, 2005). The most general
// choice for the variables is a new value of the intruder's for each. If the two sides match even then, they
// match in every solution.
#pragma once

#include "tests/support/reference/deduction.hpp"

namespace sate::reference {

class ConstraintSolver {
 public:
  // `steps` is the number of rules that all calls together may apply.
  ConstraintSolver(Language& language, bool makes_keys, std::size_t steps)
      : language_(language), intruder_(language, makes_keys), steps_(steps) {}

  // Some may be missing if the steps run out.
  Cases solved_forms(Cases open);
  // Whether a disequation is sure to fail.
  bool is_contradictory(const System& system);
  bool is_out_of_steps() const { return steps_ == 0; }

 private:
  bool take_step();
  bool always_match(Comparison sides);

  Language& language_;
  LazyIntruder intruder_;
  std::size_t steps_;
  IdMap<std::uint64_t, bool> matches_;  // by the two sides
};

}  // namespace sate::reference
