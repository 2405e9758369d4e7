#include "engine/solver/solver.hpp"

namespace sate {

std::unique_ptr<Solver> make_solver(const Options& options, Workload workload, const Budget& budget) {
  return options.solver == SolverKind::minisat ? make_minisat(budget) : make_cadical(workload, budget);
}

}  // namespace sate
