// Drops effects that add what is there already, as when the intruder opens a ciphertext that it made.
//
// implied(f) is a set of fluents that are never deleted and that hold whenever f does. It is the greatest
// solution of
//
//   implied(f) = {} if f holds initially, else the intersection over the adders a of f of
//                add(a) together with implied(p) for each precondition p of a.
//
// Only the fluents with the most adders are tracked, so that a set is a few machine words.
#include <algorithm>
#include <bitset>

#include "sate/lists.hpp"
#include "sate/transform/grounding/partial_task.hpp"

namespace sate::grounding {
namespace {

constexpr std::size_t most_tracked = 128;
using Tracked = std::bitset<most_tracked>;

// For each fluent, the set that holds just it, or the empty one.
std::vector<Tracked> tracked_fluents(const Task& task) {
  std::vector<std::size_t> adders(task.fluent_count);
  for (const Action& action : task.actions)
    for (const Fluent fluent : action.add) ++adders[index(fluent)];
  for (const Action& action : task.actions)
    for (const Fluent fluent : action.del) adders[index(fluent)] = 0;
  std::vector<std::size_t> candidates =
      positions_where(adders.size(), [&](std::size_t fluent) { return adders[fluent] > 1; });
  std::ranges::stable_sort(candidates, std::greater(), [&](std::size_t fluent) { return adders[fluent]; });
  std::vector<Tracked> own(task.fluent_count);
  for (std::size_t bit = 0; bit < std::min(candidates.size(), most_tracked); ++bit)
    own[candidates[bit]].set(bit);
  return own;
}

Tracked implied_by(const Action& action, const std::vector<Tracked>& implied) {
  Tracked known;
  for (const FluentLiteral premise : action.pre)
    if (premise.positive) known |= implied[index(premise.fluent)];
  return known;
}

}  // namespace

void drop_redundant_effects(Task& task, const Budget& budget) {
  const std::vector<Tracked> own = tracked_fluents(task);
  std::vector<Tracked> implied(task.fluent_count, Tracked().set());
  for (const Fluent fluent : task.initial) implied[index(fluent)].reset();
  for (bool changed = true; changed;) {
    budget.poll();
    changed = false;
    for (const Action& action : task.actions) {
      Tracked after = implied_by(action, implied);
      for (const Fluent fluent : action.add) after |= own[index(fluent)];
      for (const Fluent fluent : action.add) {
        changed = changed || (implied[index(fluent)] & ~after).any();
        implied[index(fluent)] &= after;
      }
    }
  }
  for (Action& action : task.actions) {
    const Tracked before = implied_by(action, implied);
    std::erase_if(action.add, [&](Fluent fluent) { return (own[index(fluent)] & before).any(); });
  }
}

}  // namespace sate::grounding
