// Only the edges within a strongly connected component can be on a cycle, so the others are dropped first.
// The vertex to eliminate next is always one that adds the fewest paths.
#include "encodings/causal/checks/acyclicity.hpp"

#include <algorithm>

#include "sate/components.hpp"

namespace sate::causal {

void Acyclicity::allow(std::uint32_t from, std::uint32_t to) {
  allowed_.resize(std::max<std::size_t>(allowed_.size(), std::max(from, to) + 1));
  allowed_[from].push_back(to);
}

void Acyclicity::connect(std::uint32_t from, std::uint32_t to) {
  if (from == to || !paths_.try_emplace(key_of(from, to)).second) return;
  neighbours_[from].out.push_back(to);
  neighbours_[to].in.push_back(from);
}

bool Acyclicity::plan() {
  constexpr std::size_t most_clauses = 2'000'000;
  neighbours_.resize(allowed_.size());
  Components components;
  Vertices left;
  for (std::uint32_t vertex = 0; vertex < allowed_.size(); ++vertex) {
    components.explore(
        vertex, [&](std::uint32_t from) { return Components::Nodes(allowed_[from]); },
        [](Components::Nodes) {});
    for (const std::uint32_t next : allowed_[vertex])
      if (components.of(next) == components.of(vertex)) connect(vertex, next);
    if (!neighbours_[vertex].out.empty()) left.push_back(vertex);
  }
  const auto cost = [&](std::uint32_t vertex) {
    return neighbours_[vertex].in.size() * neighbours_[vertex].out.size();
  };
  for (std::size_t clauses = 0; !left.empty();) {
    budget_.poll();
    const std::uint32_t vertex = order_.emplace_back(std::ranges::min(left, {}, cost));
    std::erase(left, vertex);
    clauses += cost(vertex);
    if (clauses > most_clauses) return false;
    for (const std::uint32_t to : neighbours_[vertex].out) std::erase(neighbours_[to].in, vertex);
    for (const std::uint32_t from : neighbours_[vertex].in) {
      std::erase(neighbours_[from].out, vertex);
      for (const std::uint32_t to : neighbours_[vertex].out) connect(from, to);
    }
  }
  return true;
}

Lit Acyclicity::path(std::uint32_t from, std::uint32_t to) {
  if (from == to) return falsity;
  const auto entry = paths_.find(key_of(from, to));
  if (entry == paths_.end()) return truth;
  if (entry->second == Lit{}) entry.value() = graph_.fresh();
  return entry->second;
}

void Acyclicity::write() {
  for (const std::uint32_t vertex : order_)
    for (const std::uint32_t from : neighbours_[vertex].in) {
      budget_.poll();
      for (const std::uint32_t to : neighbours_[vertex].out)
        graph_.add(Family::lemmas, {~path(from, vertex), ~path(vertex, to), path(from, to)});
    }
}

}  // namespace sate::causal
