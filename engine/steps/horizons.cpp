#include "engine/steps/horizons.hpp"

#include <future>

#include "encodings/steps/size.hpp"
#include "engine/solver/certificate.hpp"
#include "engine/steps/horizon_solver.hpp"

namespace sate::steps {
namespace {

// Starts the workers of one search and shares the processors among them.
class Dispatch {
 public:
  Dispatch(const Team& team, Budget& budget)
      : team_(team), budget_(budget), first_(team.findings.open().from) {}

  void run_plain() const {
    const Pace pace = pace_of(team_.options);
    const auto first = [&] { run_worker(pace, 0); };
    run_beside(first, pace, 1);
  }

  // The goal-directed solver finds most plans at once. The other is better at refuting, and joins it later.
  void run_guided() const {
    constexpr std::int64_t head_start = 20'000;
    const Pace guided_pace = guided_pace_of(team_.options);
    Worker guided(team_, agenda(guided_pace, 0, 1), true);
    guided.work(head_start);
    if (budget_.stop() == Stop::none) {
      Options others = team_.options;
      others.jobs = std::max(others.jobs, 2U) - 1;
      Pace pace = pace_of(others);
      pace.alone = false;
      if (team_.options.jobs > 1) {
        run_beside([&] { guided.work(); }, pace, 0);
      } else {
        alternate(guided, pace);
      }
    }
    team_.findings.note_effort(guided.effort());
  }

 private:
  // Each of `solvers` may unroll only so far for horizons that might never be needed: some 500 MB in all.
  Agenda agenda(const Pace& pace, unsigned worker, unsigned solvers) const {
    constexpr std::size_t clauses = 4'000'000;
    Agenda horizons(pace, worker, first_, team_.findings.last());
    horizons.look_ahead_to(static_cast<unsigned>(clauses / solvers / (team_.formula.clause_count() + 1)));
    return horizons;
  }

  void run_worker(const Pace& pace, unsigned number) const {
    Worker worker(team_, agenda(pace, number, pace.workers), false);
    worker.work();
    team_.findings.note_effort(worker.effort());
  }

  // A guided conflict takes a fraction of the time of another.
  void alternate(Worker& guided, const Pace& pace) const {
    constexpr std::int64_t guided_turn = 4000;
    constexpr std::int64_t other_turn = 1000;
    Worker other(team_, agenda(pace, 0, 1), false);
    for (bool busy = true; busy;) {
      busy = other.work(other_turn);
      busy = guided.work(guided_turn) || busy;
    }
    team_.findings.note_effort(other.effort());
  }

  // Runs `own` here, and the workers from number `first` on in threads. An error in any ends them all.
  void run_beside(const std::function<void()>& own, const Pace& pace, unsigned first) const {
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
      for (unsigned number = first; number < pace.workers; ++number)
        threads.push_back(
            std::async(std::launch::async, or_cancel, [&, number] { run_worker(pace, number); }));
      own();
    });
    for (std::future<void>& thread : threads) thread.get();
  }

  Team team_;
  Budget& budget_;
  unsigned first_;
};

}  // namespace

HorizonSearch search_horizons(const StepFormula& formula, const HorizonRequest& request,
                              const Options& options, Budget& budget) {
  budget.enter("solving");
  Budget shared(budget, 0);
  Findings findings(formula, request, shared);
  const Dispatch dispatch({formula, options, findings, shared, budget}, shared);
  if (request.guided && formula.support) {
    dispatch.run_guided();
  } else {
    dispatch.run_plain();
  }
  return std::move(findings).finish();
}

void certify_horizon(const StepFormula& formula, std::size_t goal, unsigned horizon, std::string_view name,
                     const Options& options, const Budget& budget) {
  Cnf cnf;
  Unrolling unrolling(formula, cnf, stored_clause_bytes + solver_clause_bytes, budget, false);
  const Lit reached = unrolling.any_within({&goal, 1}, horizon);
  write_certificate(options.certificate, name, cnf, {&reached, 1}, budget);
}

Options one_by_one(Options options) {
  options.schedule = Schedule::sequential;
  options.stride = 1;
  return options;
}

std::string_view solver_name(const Options& options) {
  if (!options.solver_command.empty()) return "command";
  return options.solver == SolverKind::minisat ? "minisat" : "cadical";
}

}  // namespace sate::steps
