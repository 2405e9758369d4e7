// Looks solvers up in the table of solver.hpp.
#include "engine/solver/solver.hpp"

namespace sate {
namespace {

const LinkedSolver& linked_solver(SolverKind kind) {
  for (const LinkedSolver& solver : linked_solvers)
    if (solver.kind == kind) return solver;
  return linked_solvers.front();
}

}  // namespace

std::unique_ptr<Solver> make_solver(const Options& options, Workload workload, const Budget& budget) {
  if (!options.solver_command.empty()) return make_command_solver(options.solver_command, budget);
  return linked_solver(options.solver).make(workload, budget);
}

std::string_view solver_name(const Options& options) {
  return options.solver_command.empty() ? linked_solver(options.solver).name : "command";
}

std::vector<Options> with_each_solver(const Options& options) {
  std::vector<Options> variants;
  for (const LinkedSolver& solver : linked_solvers) {
    Options& variant = variants.emplace_back(options);
    variant.solver = solver.kind;
    variant.solver_command.clear();
  }
  if (!options.solver_command.empty()) variants.push_back(options);
  return variants;
}

}  // namespace sate
