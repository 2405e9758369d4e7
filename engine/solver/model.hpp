// An outside solver's answer, in the format of the SAT competitions or as MiniSat's result file.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "engine/solver/solver.hpp"

namespace sate {

class SatModel {
 public:
  SatModel() = default;
  explicit SatModel(std::vector<Lit> true_variables);

  // A variable that the solver did not mention is false.
  bool value(Lit lit) const;
  bool satisfies(const Cnf& cnf) const;

 private:
  std::vector<Lit> true_variables_;  // sorted
};

struct SolverOutput {
  std::optional<Answer> answer;  // empty if the output gives neither an answer nor values
  bool has_values = false;
  SatModel model;
};

// Both throw InputError, whose message names the line of `text`; its place is the file as a whole.
SolverOutput read_solver_output(std::string_view text);
// Also refuses an answer other than "satisfiable".
SatModel read_model(std::string_view text);

}  // namespace sate
