#include "engine/solver/minisat.hpp"

namespace sate {

std::unique_ptr<Solver> make_minisat(Workload /*workload*/, const Budget& budget) {
  return std::make_unique<MiniSat<Minisat::Solver>>(budget);
}

}  // namespace sate
