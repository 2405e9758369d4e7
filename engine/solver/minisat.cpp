#include "engine/solver/minisat.hpp"

#include <condition_variable>

namespace sate {

std::jthread start_interrupter(Minisat::Solver& solver, const Budget& budget) {
  return std::jthread([&solver, &budget](const std::stop_token& finished) {
    std::condition_variable_any wake;
    std::mutex mutex;
    std::unique_lock lock(mutex);
    while (!wake.wait_for(lock, finished, std::chrono::milliseconds(5),
                          [&] { return finished.stop_requested(); }))
      if (budget.stop() != Stop::none) return solver.interrupt();
  });
}

std::unique_ptr<Solver> make_minisat(Workload /*workload*/, const Budget& budget) {
  return std::make_unique<MiniSat<Minisat::Solver>>(budget);
}

}  // namespace sate
