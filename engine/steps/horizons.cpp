#include "engine/steps/horizons.hpp"

#include <future>

#include "encodings/steps/size.hpp"
#include "engine/steps/horizon_solver.hpp"
#include "sate/host.hpp"

namespace sate::steps {
namespace {

// Starts the solvers of one search and shares the processors among them.
class Dispatch {
 public:
  Dispatch(const SharedState& shared, Budget& budget)
      : shared_(shared), budget_(budget), first_(shared.progress.open().from) {}

  void run_plain() const {
    const ScheduleParameters parameters = schedule_parameters(shared_.options);
    run_beside([&] { run_solver(parameters, 0); }, parameters, 1);
  }

  // The goal-directed solver finds most plans at once. The other is better at refuting, and joins it later.
  void run_guided() const {
    constexpr std::int64_t head_start = 20'000;
    const ScheduleParameters guided_parameters = guided_schedule_parameters(shared_.options);
    HorizonSolver guided(shared_, schedule(guided_parameters, 0, 1), true);
    guided.work(head_start);
    if (budget_.stop() == Stop::none) {
      Options others = shared_.options;
      others.jobs = std::max(others.jobs, 2U) - 1;
      ScheduleParameters parameters = schedule_parameters(others);
      parameters.alone = false;
      if (shared_.options.jobs > 1) {
        run_beside([&] { guided.work(); }, parameters, 0);
      } else {
        alternate(guided, parameters);
      }
    }
    shared_.progress.note_cost(guided.cost());
  }

 private:
  // Each of `solvers` may unroll only so far for horizons that might never be needed: some 500 MB in all.
  HorizonSchedule schedule(const ScheduleParameters& parameters, unsigned solver, unsigned solvers) const {
    constexpr std::size_t clauses = 4'000'000;
    HorizonSchedule horizons(parameters, solver, first_, shared_.progress.last());
    horizons.look_ahead_to(static_cast<unsigned>(clauses / solvers / (shared_.formula.clause_count() + 1)));
    return horizons;
  }

  void run_solver(const ScheduleParameters& parameters, unsigned number) const {
    HorizonSolver solver(shared_, schedule(parameters, number, parameters.solvers), false);
    solver.work();
    shared_.progress.note_cost(solver.cost());
  }

  // A guided conflict takes a fraction of the time of another.
  void alternate(HorizonSolver& guided, const ScheduleParameters& parameters) const {
    constexpr std::int64_t guided_turn = 4000;
    constexpr std::int64_t other_turn = 1000;
    HorizonSolver other(shared_, schedule(parameters, 0, 1), false);
    for (bool busy = true; busy;) {
      busy = other.work(other_turn);
      busy = guided.work(guided_turn) || busy;
    }
    shared_.progress.note_cost(other.cost());
  }

  // Runs `own` here, and the solvers from number `first` on in threads. An error in any ends them all.
  void run_beside(const std::function<void()>& own, const ScheduleParameters& parameters,
                  unsigned first) const {
    const auto or_cancel = [this](const auto& work) {
      try {
        work();
      } catch (...) {
        budget_.cancel();
        throw;
      }
    };
    std::vector<std::future<void>> threads;
    or_cancel([&] {
      for (unsigned number = first; number < parameters.solvers; ++number)
        threads.push_back(
            budget_.host().start_thread([&, number] { or_cancel([&] { run_solver(parameters, number); }); }));
      own();
    });
    for (std::future<void>& thread : threads) thread.get();
  }

  SharedState shared_;
  Budget& budget_;
  unsigned first_;
};

}  // namespace

HorizonSearch search_horizons(const StepFormula& formula, const HorizonRequest& request,
                              const Options& options, Budget& budget) {
  budget.enter("solving");
  Budget cancellable(budget, 0);
  SearchProgress progress(formula, request, cancellable);
  const Dispatch dispatch({formula, options, progress, cancellable, budget}, cancellable);
  if (request.guided && formula.support) {
    dispatch.run_guided();
  } else {
    dispatch.run_plain();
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
