#include "engine/problem/census.hpp"

#include <algorithm>
#include <unordered_set>

namespace sate::problem_search {
namespace {

// A unit is about one test of a literal.
constexpr std::size_t most_census_work = 40'000'000;
constexpr std::size_t work_per_successor = 40;

using Bits = std::vector<bool>;

std::size_t literals_in(const Condition& condition) {
  std::size_t count = condition.literals.size();
  for (const Condition& part : condition.parts) count += literals_in(part);
  return count;
}

bool is_met(const Condition& condition, const Bits& state) {
  const auto holds = [&](FluentLiteral literal) { return state[index(literal.fluent)] == literal.positive; };
  const auto part_holds = [&](const Condition& part) { return is_met(part, state); };
  if (condition.kind == Condition::Kind::all)
    return std::ranges::all_of(condition.literals, holds) && std::ranges::all_of(condition.parts, part_holds);
  return std::ranges::any_of(condition.literals, holds) || std::ranges::any_of(condition.parts, part_holds);
}

std::optional<Bits> successor_of(const Bits& state, const Action& action) {
  for (const FluentLiteral literal : action.pre)
    if (state[index(literal.fluent)] != literal.positive) return std::nullopt;
  Bits next = state;
  for (const Fluent fluent : action.del) next[index(fluent)] = false;
  for (const Fluent fluent : action.add) next[index(fluent)] = true;
  return next;
}

}  // namespace

Census take_census(const Task& task, const Budget& budget) {
  Census census{.distances = std::vector<std::optional<unsigned>>(task.goals.size())};
  std::size_t work_per_state = task.actions.size();
  for (const TaskGoal& goal : task.goals) work_per_state += literals_in(goal.condition);
  Bits start(task.fluent_count);
  for (const Fluent fluent : task.initial) start[index(fluent)] = true;
  std::unordered_set<Bits> seen{start};
  std::vector<std::pair<const Bits*, unsigned>> queue{{&*seen.begin(), 0}};
  for (std::size_t work = 0; census.states < queue.size(); work += work_per_state) {
    budget.poll();
    if (work > most_census_work || std::ranges::count(census.distances, std::optional<unsigned>()) == 0)
      return census;
    const auto [state, distance] = queue[census.states++];
    for (std::size_t goal = 0; goal < task.goals.size(); ++goal)
      if (!census.distances[goal] && is_met(task.goals[goal].condition, *state))
        census.distances[goal] = distance;
    for (const Action& action : task.actions) {
      std::optional<Bits> next = successor_of(*state, action);
      if (!next) continue;
      work += work_per_successor + task.fluent_count / 8;
      if (work > most_census_work) return census;
      if (const auto [entry, is_new] = seen.insert(std::move(*next)); is_new)
        queue.emplace_back(&*entry, distance + 1);
    }
  }
  census.radius = queue.back().second;
  return census;
}

}  // namespace sate::problem_search
