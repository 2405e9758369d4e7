#include "engine/steps/horizons.hpp"

#include <bit>
#include <future>
#include <mutex>
#include <numeric>

#include "encodings/steps/size.hpp"
#include "encodings/steps/unrolling.hpp"
#include "engine/solver/certificate.hpp"
#include "engine/solver/solver.hpp"
#include "engine/steps/agenda.hpp"

namespace sate::steps {
namespace {

// What the workers have established. When no goal is left open, it cancels them.
class Findings {
 public:
  struct Open {
    std::vector<std::size_t> goals;
    unsigned from = 0;  // the shortest horizon that is not refuted
  };

  Findings(const StepFormula& formula, const HorizonRequest& request, Budget& team)
      : team_(team),
        any_goal_(request.any_goal),
        complete_(std::min(formula.complete.value_or(never), request.complete.value_or(never))),
        last_(std::min({request.bound.value_or(never), complete_, never - 1})),
        open_{request.goals, never} {
    search_.goals.resize(formula.goals.size());
    if (open_.goals.empty())
      for (std::size_t goal = 0; goal < formula.goals.size(); ++goal) open_.goals.push_back(goal);
    for (const std::size_t goal : std::vector(open_.goals)) {
      const unsigned earliest = std::max(request.first, formula.goals[goal].earliest);
      open_.from = std::min(open_.from, earliest);
      if (earliest == never) {
        close(goal, Reach::impossible);
      } else if (earliest > 0) {
        raise_refuted(goal, std::min(earliest - 1, last_));
      }
    }
  }

  unsigned last() const { return last_; }

  Open open() const {
    const std::scoped_lock lock(mutex_);
    return open_;
  }

  void refute(unsigned horizon) {
    const std::scoped_lock lock(mutex_);
    open_.from = std::max(open_.from, horizon + 1);
    for (const std::size_t goal : std::vector(open_.goals)) raise_refuted(goal, horizon);
  }

  void refute_all() {
    const std::scoped_lock lock(mutex_);
    for (const std::size_t goal : std::vector(open_.goals)) close(goal, Reach::impossible);
  }

  void reach(std::size_t goal, Run run) {
    const std::scoped_lock lock(mutex_);
    if (search_.goals[goal].reach != Reach::unknown) return;
    search_.goals[goal].run = std::move(run);
    if (any_goal_) open_.goals.clear();
    close(goal, Reach::reached);
  }

  void note(const HorizonPoint& point) {
    const std::scoped_lock lock(mutex_);
    search_.points.push_back(point);
  }

  void note(const Effort& effort) {
    const std::scoped_lock lock(mutex_);
    search_.effort.include(effort);
  }

  void note(const LimitReached& limit) {
    const std::scoped_lock lock(mutex_);
    search_.stop = limit.why();
    search_.stop_reason = limit.what();
  }

  // A limit that one worker met does not count if the others finished the job.
  HorizonSearch finish() && {
    if (open_.goals.empty()) {
      search_.stop = Stop::none;
      search_.stop_reason.clear();
    }
    return std::move(search_);
  }

 private:
  void raise_refuted(std::size_t goal, unsigned horizon) {
    std::optional<unsigned>& refuted = search_.goals[goal].refuted;
    refuted = std::max(refuted.value_or(0), horizon);
    if (horizon == last_) close(goal, last_ == complete_ ? Reach::impossible : Reach::out_of_bound);
  }

  void close(std::size_t goal, Reach reach) {
    search_.goals[goal].reach = reach;
    std::erase(open_.goals, goal);
    if (open_.goals.empty()) team_.cancel();
  }

  mutable std::mutex mutex_;
  Budget& team_;
  bool any_goal_;
  unsigned complete_;
  unsigned last_;
  Open open_;
  HorizonSearch search_;
};

// Adds the time until it is destroyed to a total.
class Stopwatch {
 public:
  Stopwatch(double& total, const Budget& clock) : total_(total), clock_(clock) {}
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;
  ~Stopwatch() { total_ += clock_.elapsed_seconds() - start_; }

 private:
  double& total_;
  const Budget& clock_;
  double start_ = clock_.elapsed_seconds();
};

class Worker {
 public:
  Worker(const StepFormula& formula, Agenda agenda, const Options& options, Findings& findings,
         const Budget& team, const Budget& clock)
      : formula_(formula),
        agenda_(std::move(agenda)),
        findings_(findings),
        team_(team),
        clock_(clock),
        solver_(make_solver(options, Workload::steps, team)),
        unrolling_(formula, *solver_, solver_clause_bytes, team) {}

  void run() {
    try {
      while (take_turn()) team_.poll();
    } catch (const LimitReached& limit) {
      findings_.note(limit);
    }
    findings_.note(effort());
  }

 private:
  const Effort& effort() {
    effort_.horizon = unrolling_.horizon();
    effort_.variables = static_cast<std::uint64_t>(unrolling_.variables());
    effort_.clauses = unrolling_.clauses();
    return effort_;
  }

  bool take_turn() {
    const Findings::Open open = findings_.open();
    const std::optional<Agenda::Turn> turn = agenda_.next(open.from);
    if (open.goals.empty() || !turn) return false;
    const std::optional<Lit> query = query_for(open, *turn);
    if (!query) return true;
    const Answer answer = solve({&*query, 1}, turn->conflicts);
    if (answer == Answer::unknown) return true;
    findings_.note(
        HorizonPoint{turn->horizon, effort().variables, effort().clause_count(), clock_.elapsed_seconds()});
    if (answer == Answer::satisfiable) {
      report_runs(open.goals, turn->horizon);
    } else {
      solver_->add({~*query});
      findings_.refute(turn->horizon);
      if (!formula_.can_idle) look_for_dead_end(turn->horizon);
    }
    return true;
  }

  // Empty if there is no room to look so far ahead.
  std::optional<Lit> query_for(const Findings::Open& open, const Agenda::Turn& turn) {
    const Stopwatch watch(effort_.encoding_seconds, clock_);
    if (open.from > 0) unrolling_.rule_out(open.from - 1);
    try {
      unrolling_.require_room_for(turn.horizon);
    } catch (const LimitReached&) {
      if (turn.shortest) throw;
      agenda_.look_ahead_to(turn.horizon - 1);
      return std::nullopt;
    }
    const std::uint64_t key = key_of(turn.horizon, open.goals.size());
    if (!queries_.contains(key)) queries_.emplace(key, unrolling_.any_within(open.goals, turn.horizon));
    return queries_.at(key);
  }

  Answer solve(std::span<const Lit> assumptions, std::int64_t conflicts) {
    const Stopwatch watch(effort_.solving_seconds, clock_);
    ++effort_.queries;
    return solver_->solve(assumptions, conflicts);
  }

  void report_runs(const std::vector<std::size_t>& goals, unsigned horizon) {
    bool any = false;
    for (const std::size_t goal : goals)
      if (auto run = unrolling_.run_to(goal, horizon, [&](Lit lit) { return solver_->value(lit); })) {
        findings_.reach(goal, std::move(*run));
        any = true;
      }
    if (!any) throw InternalError("the solver's model reaches no goal");
  }

  // If no run is as long as a refuted horizon, no longer one can reach a goal. Asked ever more rarely.
  void look_for_dead_end(unsigned refuted) {
    constexpr std::int64_t conflicts = 1000;
    if (!std::has_single_bit(++refutations_)) return;
    unrolling_.rule_out(refuted);
    if (solve({}, conflicts) == Answer::unsatisfiable) findings_.refute_all();
  }

  const StepFormula& formula_;
  Agenda agenda_;
  Findings& findings_;
  const Budget& team_;
  const Budget& clock_;
  std::unique_ptr<Solver> solver_;
  Unrolling unrolling_;
  IdMap<std::uint64_t, Lit> queries_;  // by horizon and the number of open goals
  unsigned refutations_ = 0;
  Effort effort_;
};

// How far the workers may unroll for horizons that might never be needed: some 600 MB in all.
unsigned affordable_horizon(const StepFormula& formula, unsigned workers) {
  constexpr std::size_t clauses = 5'000'000;
  return static_cast<unsigned>(clauses / workers / (formula.clause_count() + 1));
}

}  // namespace

HorizonSearch search_horizons(const StepFormula& formula, const HorizonRequest& request,
                              const Options& options, Budget& budget) {
  const Pace pace = pace_of(options);
  budget.enter("solving");
  Budget team(budget, 0);
  Findings findings(formula, request, team);
  const Findings::Open open = findings.open();
  if (open.goals.empty()) return std::move(findings).finish();
  const auto work = [&](unsigned worker) {
    try {
      Agenda agenda(pace, worker, open.from, findings.last());
      agenda.look_ahead_to(affordable_horizon(formula, pace.workers));
      Worker(formula, std::move(agenda), options, findings, team, budget).run();
    } catch (...) {
      team.cancel();
      throw;
    }
  };
  std::vector<std::future<void>> others;
  for (unsigned worker = 1; worker < pace.workers; ++worker)
    others.push_back(std::async(std::launch::async, work, worker));
  work(0);
  for (std::future<void>& other : others) other.get();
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

std::uint64_t Effort::clause_count() const {
  return std::accumulate(clauses.begin(), clauses.end(), std::uint64_t{0});
}

void Effort::include(const Effort& other) {
  if (other.horizon > horizon) {
    horizon = other.horizon;
    variables = other.variables;
    clauses = other.clauses;
  }
  queries += other.queries;
  encoding_seconds += other.encoding_seconds;
  solving_seconds += other.solving_seconds;
}

void Effort::report(const Options& options, std::vector<Statistic>& statistics) const {
  if (horizon) statistics.push_back({"encoding", "horizon", std::uint64_t{*horizon}});
  statistics.insert(statistics.end(), {{"encoding", "variables", variables},
                                       {"encoding", "clauses", clause_count()},
                                       {"encoding", "encoding_seconds", encoding_seconds},
                                       {"solving", "solver", std::string(solver_name(options))},
                                       {"solving", "queries", queries},
                                       {"solving", "solving_seconds", solving_seconds}});
}

}  // namespace sate::steps
