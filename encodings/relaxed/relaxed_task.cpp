#include "encodings/relaxed/relaxed_task.hpp"

#include <algorithm>

#include "sate/hash.hpp"
#include "sate/lists.hpp"

namespace sate::relaxed {
namespace {

using Successors = std::vector<std::vector<std::size_t>>;

// The nodes that no cycle leads to, in topological order.
std::vector<std::size_t> before_any_cycle(const Successors& graph) {
  std::vector<std::size_t> incoming(graph.size());
  for (const auto& targets : graph)
    for (const std::size_t target : targets) ++incoming[target];
  std::vector<std::size_t> order =
      positions_where(graph.size(), [&](std::size_t node) { return incoming[node] == 0; });
  for (std::size_t next = 0; next < order.size(); ++next)
    for (const std::size_t target : graph[order[next]])
      if (--incoming[target] == 0) order.push_back(target);
  return order;
}

}  // namespace

RelaxedTask::RelaxedTask(const Task& task, const Budget& budget)
    : task_(task),
      budget_(budget),
      initial_(task.fluent_count),
      once_(task.fluent_count),
      adders_(task.fluent_count),
      deleters_(task.fluent_count),
      readers_(task.fluent_count),
      premise_counts_(task.actions.size()) {
  for (const Fluent fluent : task.initial) initial_[index(fluent)] = true;
  for (std::size_t number = 0; number < task.actions.size(); ++number) {
    budget.poll();
    const auto id = static_cast<ActionId>(number);
    for (const Fluent fluent : action(id).add) adders_[index(fluent)].push_back(id);
    for (const Fluent fluent : action(id).del) deleters_[index(fluent)].push_back(id);
    for (const FluentLiteral premise : action(id).pre)
      if (premise.positive) {
        readers_[index(premise.fluent)].push_back(id);
        ++premise_counts_[number];
      }
  }
  for (const std::vector<Fluent>& group : task.mutex_groups) follow_token(group);
  for (const Fluent fluent : task.initial)
    if (adders(fluent).empty() && !holds_once(fluent)) {
      once_[index(fluent)] = true;
      tokens_.push_back({{fluent}});
    }
}

void RelaxedTask::follow_token(const std::vector<Fluent>& group) {
  IdMap<Fluent, std::size_t> nodes;
  for (const Fluent fluent : group) nodes.emplace(fluent, nodes.size());
  Successors moves(group.size());
  for (const Fluent from : group)
    for (const ActionId move : consumers(from))
      for (const Fluent to : action(move).add)
        if (nodes.contains(to)) moves[nodes[from]].push_back(nodes[to]);
  const std::vector<std::size_t> order = before_any_cycle(moves);
  std::vector<std::size_t> distance(group.size());
  Levels& levels = tokens_.emplace_back();
  for (const std::size_t node : order) {
    levels.resize(std::max(levels.size(), distance[node] + 1));
    levels[distance[node]].push_back(group[node]);
    once_[index(group[node])] = true;
    for (const std::size_t next : moves[node]) distance[next] = std::max(distance[next], distance[node] + 1);
  }
  token_moves_ += static_cast<unsigned>(std::ranges::max(distance) + group.size() - order.size());
}

std::vector<ActionId> RelaxedTask::consumers(Fluent fluent) const {
  return filtered(deleters_[index(fluent)], [&](ActionId id) { return needs(action(id), fluent); });
}

bool RelaxedTask::fires_once(ActionId id) const {
  return std::ranges::any_of(action(id).del,
                             [&](Fluent fluent) { return holds_once(fluent) && needs(action(id), fluent); });
}

RelaxedTask::Exploration RelaxedTask::explore(const std::vector<bool>& allowed,
                                              std::span<const Fluent> blocked) const {
  Achievers first(task_.fluent_count, never);
  std::vector<Fluent> reached = task_.initial;
  for (const Fluent fluent : reached) first[index(fluent)] = initially;
  for (const Fluent fluent : blocked) first[index(fluent)] = initially;
  const auto fire = [&](ActionId id) {
    for (const Fluent fluent : action(id).add)
      if (first[index(fluent)] == never) {
        first[index(fluent)] = id;
        reached.push_back(fluent);
      }
  };
  std::vector<std::uint32_t> missing = premise_counts_;
  for (std::size_t number = 0; number < missing.size(); ++number)
    if (missing[number] == 0 && allowed[number]) fire(static_cast<ActionId>(number));
  unsigned depth = 0;
  for (std::size_t next = 0, round_end = task_.initial.size(); next < reached.size(); ++next) {
    budget_.poll();
    if (next == round_end) {
      ++depth;
      round_end = reached.size();
    }
    for (const ActionId id : readers_[index(reached[next])])
      if (--missing[index(id)] == 0 && allowed[index(id)]) fire(id);
  }
  for (const Fluent fluent : blocked) first[index(fluent)] = never;
  return {std::move(first), depth};
}

}  // namespace sate::relaxed
