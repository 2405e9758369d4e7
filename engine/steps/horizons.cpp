#include "engine/steps/horizons.hpp"

#include <future>

#include "encodings/steps/size.hpp"
#include "engine/steps/horizon_solver.hpp"
#include "sate/host.hpp"

namespace sate::steps {
namespace {

void run_solver(const SharedState& shared, const ScheduleParameters& parameters, unsigned number) {
  HorizonSolver solver(shared, parameters, number, false);
  solver.work();
  shared.progress.note_cost(solver.cost());
}

// Runs `own` here, and the solvers from number `first` on in threads. An error in any ends them all.
void run_beside(const SharedState& shared, const ScheduleParameters& parameters, unsigned first,
                const std::function<void()>& own) {
  const auto or_cancel = [&](const auto& work) {
    try {
      work();
    } catch (...) {
      shared.budget.cancel();
      throw;
    }
  };
  std::vector<std::future<void>> threads;
  or_cancel([&] {
    for (unsigned number = first; number < parameters.solvers; ++number)
      threads.push_back(shared.budget.host().start_thread(
          [&, number] { or_cancel([&] { run_solver(shared, parameters, number); }); }));
    own();
  });
  for (std::future<void>& thread : threads) thread.get();
}

// A guided conflict takes a fraction of the time of another.
void alternate(const SharedState& shared, HorizonSolver& guided, const ScheduleParameters& parameters) {
  constexpr std::int64_t guided_turn = 4000;
  constexpr std::int64_t other_turn = 1000;
  HorizonSolver other(shared, parameters, 0, false);
  for (bool busy = true; busy;) {
    busy = other.work(other_turn);
    busy = guided.work(guided_turn) || busy;
  }
  shared.progress.note_cost(other.cost());
}

// The goal-directed solver finds most plans at once. The other is better at refuting, and joins it later.
void run_guided(const SharedState& shared) {
  constexpr std::int64_t head_start = 20'000;
  HorizonSolver guided(shared, guided_schedule_parameters(shared.options), 0, true);
  guided.work(head_start);
  if (shared.budget.stop() == Stop::none) {
    Options others = shared.options;
    others.jobs = std::max(others.jobs, 2U) - 1;
    ScheduleParameters parameters = schedule_parameters(others);
    parameters.alone = false;
    if (shared.options.jobs > 1) {
      run_beside(shared, parameters, 0, [&] { guided.work(); });
    } else {
      alternate(shared, guided, parameters);
    }
  }
  shared.progress.note_cost(guided.cost());
}

}  // namespace

HorizonSearch search_horizons(const StepFormula& formula, const HorizonRequest& request,
                              const Options& options, Budget& budget) {
  budget.enter("solving");
  Budget cancellable(budget, 0);
  SearchProgress progress(formula, request, cancellable);
  const SharedState shared{formula, options, progress, cancellable, budget, progress.open().from};
  if (request.guided && formula.support) {
    run_guided(shared);
  } else {
    const ScheduleParameters parameters = schedule_parameters(options);
    run_beside(shared, parameters, 1, [&] { run_solver(shared, parameters, 0); });
  }
  return std::move(progress).finish();
}

void certify_horizon(const StepFormula& formula, std::size_t goal, unsigned horizon, std::string_view name,
                     const Options& options, const Budget& budget) {
  Cnf cnf;
  Unrolling unrolling(formula, cnf, stored_clause_bytes + solver_clause_bytes, budget, false);
  const Lit reached = unrolling.any_within({&goal, 1}, horizon);
  budget.host().write_certificate(options.certificate, name, cnf, {&reached, 1}, budget);
}

Options one_by_one(Options options) {
  options.schedule = Schedule::sequential;
  options.stride = 1;
  return options;
}

}  // namespace sate::steps
