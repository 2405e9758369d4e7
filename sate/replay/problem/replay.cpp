#include "sate/replay/problem/replay.hpp"

#include <span>

namespace sate {
namespace {

// Takes those of `steps` that apply, and stops as soon as the goal holds.
std::optional<std::vector<Application>> shortcut(Machine& machine, State state,
                                                 std::span<const Application> steps, std::size_t goal) {
  std::vector<Application> taken;
  if (machine.satisfies(state, goal)) return taken;
  for (const Application& step : steps) {
    if (!machine.take(step, state)) continue;
    taken.push_back(step);
    if (machine.satisfies(state, goal)) return taken;
  }
  return std::nullopt;
}

bool remove_steps(Machine& machine, std::vector<Application>& steps, std::size_t goal) {
  const std::size_t length = steps.size();
  State state = machine.start();
  for (std::size_t step = 0; step < steps.size();) {
    if (const auto rest = shortcut(machine, state, std::span(steps).subspan(step + 1), goal)) {
      steps.resize(step);
      steps.insert(steps.end(), rest->begin(), rest->end());
    } else {
      machine.take(steps[step++], state);
    }
  }
  return steps.size() < length;
}

}  // namespace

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
  bool shorter = true;
  while (shorter) shorter = remove_steps(machine, run.steps, goal);
  return replay(machine, run.steps, goal).value();
}

}  // namespace sate
