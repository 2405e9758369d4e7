#include "engine/solver/minisat.hpp"

namespace sate {

Interrupter::Interrupter(Minisat::Solver& solver, const Budget& budget)
    : watcher_([&solver, &budget, finished = finished_.get_future()] {
        while (finished.wait_for(std::chrono::milliseconds(5)) == std::future_status::timeout)
          if (budget.stop() != Stop::none) return solver.interrupt();
      }) {}

Interrupter::~Interrupter() {
  finished_.set_value();
  watcher_.join();
}

std::unique_ptr<Solver> make_minisat(Workload /*workload*/, const Budget& budget) {
  return std::make_unique<MiniSat<Minisat::Solver>>(budget);
}

}  // namespace sate
