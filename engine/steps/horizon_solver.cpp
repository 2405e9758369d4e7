#include "engine/steps/horizon_solver.hpp"

#include <bit>

#include "encodings/steps/size.hpp"
#include "sate/stopwatch.hpp"

namespace sate::steps {

Worker::Worker(const Team& team, Agenda agenda, bool guided)
    : team_(team),
      agenda_(std::move(agenda)),
      guide_(guided ? std::make_unique<GoalGuide>(team.formula) : nullptr),
      solver_(guided ? make_guided_minisat(*guide_, team.budget)
                     : make_solver(team.options, Workload::steps, team.budget)),
      unrolling_(team.formula, *solver_, solver_clause_bytes, team.budget) {
  effort_.solvers = guided ? "goal-directed minisat" : solver_name(team.options);
}

bool Worker::work(std::int64_t conflicts) {
  credit_ += conflicts;
  try {
    while (!finished_ && (credit_ > 0 || conflicts == Solver::no_limit)) {
      team_.budget.poll();
      finished_ = !take_turn();
    }
  } catch (const LimitReached& limit) {
    team_.findings.note_limit(limit);
    finished_ = true;
  }
  return !finished_;
}

const Effort& Worker::effort() {
  effort_.horizon = unrolling_.horizon();
  effort_.variables = static_cast<std::uint64_t>(unrolling_.variables());
  effort_.clauses = unrolling_.clauses();
  return effort_;
}

bool Worker::take_turn() {
  const Findings::Open open = team_.findings.open();
  const std::optional<Agenda::Turn> turn = agenda_.next(open.from);
  if (open.goals.empty() || !turn) return false;
  const std::optional<Lit> query = query_for(open, *turn);
  if (!query) return true;
  if (guide_) guide_->aim(unrolling_, turn->horizon);
  const Answer answer = solve({&*query, 1}, turn->conflicts);
  if (answer == Answer::unknown) {
    credit_ -= turn->conflicts;
    return true;
  }
  team_.findings.note_point(
      {turn->horizon, effort().variables, effort().clause_count(), team_.clock.elapsed_seconds()});
  if (answer == Answer::satisfiable) {
    report_runs(open.goals, turn->horizon);
  } else {
    solver_->add({~*query});
    team_.findings.refute(turn->horizon);
    if (!team_.formula.can_idle) look_for_dead_end(turn->horizon);
  }
  return true;
}

// Empty if there is no room to look so far ahead.
std::optional<Lit> Worker::query_for(const Findings::Open& open, const Agenda::Turn& turn) {
  const Stopwatch watch(effort_.encoding_seconds, team_.clock);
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

Answer Worker::solve(std::span<const Lit> assumptions, std::int64_t conflicts) {
  const Stopwatch watch(effort_.solving_seconds, team_.clock);
  ++effort_.queries;
  return solver_->solve(assumptions, conflicts);
}

void Worker::report_runs(const std::vector<std::size_t>& goals, unsigned horizon) {
  bool any = false;
  for (const std::size_t goal : goals)
    if (auto run = unrolling_.run_to(goal, horizon, [&](Lit lit) { return solver_->value(lit); })) {
      team_.findings.reach(goal, std::move(*run));
      any = true;
    }
  if (!any) throw InternalError("the solver's model reaches no goal");
}

// If no run is as long as a refuted horizon, no longer one can reach a goal. Asked ever more rarely.
void Worker::look_for_dead_end(unsigned refuted) {
  constexpr std::int64_t conflicts = 1000;
  if (!std::has_single_bit(++refutations_)) return;
  unrolling_.rule_out(refuted);
  if (solve({}, conflicts) == Answer::unsatisfiable) team_.findings.refute_every_horizon();
}

}  // namespace sate::steps
