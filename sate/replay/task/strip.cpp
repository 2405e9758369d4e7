#include "sate/replay/task/strip.hpp"

#include <algorithm>

#include "sate/lists.hpp"
#include "sate/replay/elimination.hpp"
#include "sate/replay/task/execute.hpp"

namespace sate {
namespace {

// Turns count from 1; turn 0 is the initial state.
using Turns = std::vector<std::size_t>;

// The turns that make `condition` true; of several alternatives, the one that is complete first. `changed_in`
// has the last turn that changed each fluent.
Turns support(const Condition& condition, const TaskState& state, const Turns& changed_in) {
  std::vector<Turns> members;
  for (const FluentLiteral literal : condition.literals)
    if (holds(literal, state)) members.push_back({changed_in[index(literal.fluent)]});
  for (const Condition& part : condition.parts)
    if (holds(part, state)) members.push_back(support(part, state, changed_in));
  const auto last = [](const Turns& turns) { return std::ranges::max(turns); };
  if (condition.kind == Condition::Kind::any) return std::ranges::min(members, {}, last);
  Turns turns{0};
  for (const Turns& member : members) append_all(turns, member);
  return turns;
}

// For each action of the plan, whether the goal depends on it.
std::vector<bool> needed_for(const Condition& goal, const Task& task, const std::vector<ActionId>& plan) {
  TaskState state = initial_state(task);
  Turns changed_in(task.fluent_count);
  std::vector<Turns> needs(plan.size() + 1);  // by turn
  for (std::size_t turn = 1; turn <= plan.size(); ++turn) {
    const Action& action = task.actions[index(plan[turn - 1])];
    std::vector<FluentLiteral> before;
    const auto note = [&](const auto& effect, const std::vector<FluentLiteral>& reads) {
      for (const FluentLiteral literal : reads) needs[turn].push_back(changed_in[index(literal.fluent)]);
      for (const Fluent fluent : effect.add) before.push_back({fluent, state[index(fluent)]});
      for (const Fluent fluent : effect.del) before.push_back({fluent, state[index(fluent)]});
    };
    note(action, action.pre);
    for (const ConditionalEffect& effect : action.conditional) note(effect, effect.condition);
    execute(action, state);
    for (const FluentLiteral old : before)
      if (!holds(old, state)) changed_in[index(old.fluent)] = turn;
  }
  std::vector<bool> needed(needs.size());
  for (const std::size_t turn : support(goal, state, changed_in)) needed[turn] = true;
  for (std::size_t turn = plan.size(); turn > 0; --turn)
    if (needed[turn])
      for (const std::size_t earlier : needs[turn]) needed[earlier] = true;
  return without(std::move(needed), 0);
}

}  // namespace

std::vector<ActionId> stripped(const Task& task, const std::vector<ActionId>& plan, const Condition& goal,
                               const Budget& budget) {
  std::vector<ActionId> kept = plan;
  keep_where(kept, needed_for(goal, task, plan));
  const ActionElimination<ActionId, TaskState> elimination{
      .take = [&](ActionId id, TaskState& state) { return try_execute(task.actions[index(id)], state); },
      .is_goal = [&](const TaskState& state) { return holds(goal, state); },
      .gives_up = [&] { return budget.stop() != Stop::none; }};
  elimination.shorten(kept, initial_state(task));
  return kept;
}

}  // namespace sate
