#include "engine/solver/solver.hpp"

namespace sate {

std::unique_ptr<Solver> make_solver(const Options& options, Workload workload, const Budget& budget) {
  if (!options.solver_command.empty()) return make_command_solver(options.solver_command, budget);
  return options.solver == SolverKind::minisat ? make_minisat(budget) : make_cadical(workload, budget);
}

}  // namespace sate
