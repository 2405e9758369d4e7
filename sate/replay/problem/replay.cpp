#include "sate/replay/problem/replay.hpp"

#include "sate/replay/elimination.hpp"

namespace sate {

std::optional<Replay> replay(Machine& machine, const std::vector<Application>& steps, std::size_t goal) {
  Replay run{.initial = machine.start(), .steps = steps};
  State state = run.initial;
  for (const Application& step : steps) {
    std::optional<Move> move = machine.take(step, state);
    if (!move) return std::nullopt;
    run.moves.push_back(std::move(*move));
  }
  std::optional<GoalMatch> goal_match = machine.satisfies(state, goal);
  if (!goal_match) return std::nullopt;
  run.goal_match = std::move(*goal_match);
  return run;
}

Replay minimised(Machine& machine, Replay run, std::size_t goal) {
  const ActionElimination<Application, State> elimination{
      .take = [&](const Application& step, State& state) { return machine.take(step, state).has_value(); },
      .is_goal = [&](const State& state) { return machine.satisfies(state, goal).has_value(); },
      .stops_at_goal = true};
  elimination.shorten(run.steps, run.initial);
  return replay(machine, run.steps, goal).value();
}

}  // namespace sate
