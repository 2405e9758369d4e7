#include "sate/replay/task/strip.hpp"

#include <algorithm>

#include "sate/replay/elimination.hpp"
#include "sate/replay/task/execute.hpp"

namespace sate {
namespace {

// Turns count from 1; turn 0 is the initial state.
class Dependencies {
 public:
  explicit Dependencies(const Task& task)
      : state_(initial_state(task)), changed_in_(task.fluent_count), needs_(1) {}

  void record(const Action& action) {
    std::vector<std::size_t>& needs = needs_.emplace_back();
    std::vector<FluentLiteral> before;
    const auto note = [&](const auto& effect, const std::vector<FluentLiteral>& reads) {
      for (const FluentLiteral literal : reads) needs.push_back(changed_in_[index(literal.fluent)]);
      for (const Fluent fluent : effect.add) before.push_back({fluent, state_[index(fluent)]});
      for (const Fluent fluent : effect.del) before.push_back({fluent, state_[index(fluent)]});
    };
    note(action, action.pre);
    for (const ConditionalEffect& effect : action.conditional) note(effect, effect.condition);
    execute(action, state_);
    for (const FluentLiteral old : before)
      if (!holds(old, state_)) changed_in_[index(old.fluent)] = needs_.size() - 1;
  }

  // For each recorded action, whether the goal depends on it.
  std::vector<bool> needed_for(const Condition& goal) const {
    std::vector<bool> needed(needs_.size());
    for (const std::size_t turn : support(goal)) needed[turn] = true;
    for (std::size_t turn = needs_.size() - 1; turn > 0; --turn)
      if (needed[turn])
        for (const std::size_t earlier : needs_[turn]) needed[earlier] = true;
    return without(std::move(needed), 0);
  }

 private:
  // The turns that make `condition` true; of several alternatives, the one that is complete first.
  std::vector<std::size_t> support(const Condition& condition) const {
    std::vector<std::vector<std::size_t>> members;
    for (const FluentLiteral literal : condition.literals)
      if (holds(literal, state_)) members.push_back({changed_in_[index(literal.fluent)]});
    for (const Condition& part : condition.parts)
      if (holds(part, state_)) members.push_back(support(part));
    const auto last = [](const auto& turns) { return std::ranges::max(turns); };
    if (condition.kind == Condition::Kind::any) return std::ranges::min(members, {}, last);
    std::vector<std::size_t> turns{0};
    for (const auto& member : members) turns.insert(turns.end(), member.begin(), member.end());
    return turns;
  }

  TaskState state_;
  std::vector<std::size_t> changed_in_;          // by fluent
  std::vector<std::vector<std::size_t>> needs_;  // by turn
};

}  // namespace

std::vector<ActionId> stripped(const Task& task, const std::vector<ActionId>& plan, const Condition& goal,
                               const Budget& budget) {
  Dependencies dependencies(task);
  for (const ActionId action : plan) dependencies.record(task.actions[index(action)]);
  std::vector<ActionId> kept = plan;
  keep_where(kept, dependencies.needed_for(goal));
  const ActionElimination<ActionId, TaskState> elimination{
      .take = [&](ActionId id, TaskState& state) { return try_execute(task.actions[index(id)], state); },
      .is_goal = [&](const TaskState& state) { return holds(goal, state); },
      .gives_up = [&] { return budget.stop() != Stop::none; }};
  elimination.shorten(kept, initial_state(task));
  return kept;
}

}  // namespace sate
