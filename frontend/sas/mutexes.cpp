#include "frontend/sas/mutexes.hpp"

#include <algorithm>
#include <span>

#include "sate/lists.hpp"

namespace sate::sas {
namespace {

// Whether each of `adders` adds one fluent of the sorted `group` only in the place of another.
bool preserves(const Task& task, const std::vector<Fluent>& group, std::span<const ActionId> adders) {
  const auto member = [&](Fluent fluent) { return std::ranges::binary_search(group, fluent); };
  return std::ranges::all_of(adders, [&](ActionId id) {
    const Action& action = task.actions[index(id)];
    const auto gives_way = [&](FluentLiteral literal) {
      return literal.positive && member(literal.fluent) &&
             (contains(action.del, literal.fluent) || contains(action.add, literal.fluent));
    };
    for (const ConditionalEffect& effect : action.conditional)
      if (std::ranges::any_of(effect.add, member)) return false;
    return std::ranges::count_if(action.add, member) == 1 && std::ranges::any_of(action.pre, gives_way);
  });
}

}  // namespace

void add_proved_groups(Task& task, std::vector<std::vector<Fluent>> claimed, const Budget& budget) {
  std::vector<std::vector<ActionId>> adders(task.fluent_count);
  for (std::size_t number = 0; number < task.actions.size(); ++number) {
    const Action& action = task.actions[number];
    for (const Fluent fluent : action.add) adders[index(fluent)].push_back(static_cast<ActionId>(number));
    for (const ConditionalEffect& effect : action.conditional)
      for (const Fluent fluent : effect.add) adders[index(fluent)].push_back(static_cast<ActionId>(number));
  }
  const auto initial = [&](Fluent fluent) { return std::ranges::binary_search(task.initial, fluent); };
  for (std::vector<Fluent>& group : claimed) {
    const auto preserved = [&](Fluent fluent) {
      budget.poll();
      return preserves(task, group, adders[index(fluent)]);
    };
    if (std::ranges::count_if(group, initial) <= 1 && std::ranges::all_of(group, preserved))
      task.mutex_groups.push_back(std::move(group));
  }
}

}  // namespace sate::sas
