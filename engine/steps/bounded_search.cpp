#include "engine/steps/bounded_search.hpp"

#include <unordered_set>

#include "sate/lists.hpp"
#include "sate/replay/task/execute.hpp"
#include "sate/transform/planning/operator.hpp"

namespace sate::steps {
namespace {

// A unit is about one test of a literal.
constexpr std::size_t most_exploring_work = 40'000'000;
constexpr std::size_t work_per_successor = 40;

}  // namespace

StateSpace explore(const Task& task, const Budget& budget) {
  StateSpace explored{.distances = std::vector<std::optional<unsigned>>(task.goals.size())};
  std::size_t work_per_state = task.actions.size();
  for (const TaskGoal& goal : task.goals)
    planning::for_each_literal(goal.condition, [&](FluentLiteral) { ++work_per_state; });
  std::unordered_set<TaskState> seen{initial_state(task)};
  std::vector<std::pair<const TaskState*, unsigned>> queue{{&*seen.begin(), 0}};
  for (std::size_t work = 0; explored.states < queue.size(); work += work_per_state) {
    budget.poll();
    if (work > most_exploring_work || !contains(explored.distances, std::optional<unsigned>()))
      return explored;
    const auto [state, distance] = queue[explored.states++];
    for (std::size_t goal = 0; goal < task.goals.size(); ++goal)
      if (!explored.distances[goal] && holds(task.goals[goal].condition, *state))
        explored.distances[goal] = distance;
    for (const Action& action : task.actions) {
      if (!holds(action.pre, *state)) continue;
      TaskState next = *state;
      execute(action, next);
      work += work_per_successor + task.fluent_count / 8;
      if (work > most_exploring_work) return explored;
      if (const auto [entry, is_new] = seen.insert(std::move(next)); is_new)
        queue.emplace_back(&*entry, distance + 1);
    }
  }
  explored.threshold = queue.back().second;
  return explored;
}

}  // namespace sate::steps
