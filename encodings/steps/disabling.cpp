#include "encodings/steps/disabling.hpp"

#include <numeric>

namespace sate::steps {
namespace {

using planning::Bits;
using planning::Literal;
using planning::Literals;

// Tells whether two operators can be in one step at all.
class Coexistence {
 public:
  Coexistence(const planning::ReducedTask& reduced, const planning::Occurrences& occurrences, bool ordered)
      : invariants_(reduced.invariants) {
    for (const planning::Operator& op : reduced.operators) {
      starts_.push_back(literals_.size());
      for (const Literal literal : op.pre)
        if (!ordered || !occurrences.lasting(literal)) literals_.push_back(literal);
      starts_.push_back(literals_.size());
      for (const Literal literal : op.effects.front().makes)
        if (!contains(op.overridable, literal)) literals_.push_back(literal);
    }
    starts_.push_back(literals_.size());
  }

  void choose(std::uint32_t op) {
    invariants_.companions(part(2 * op), before_);
    invariants_.companions(part(2 * op + 1), after_);
  }
  bool admits(std::uint32_t op) const {
    return invariants_.among(part(2 * op + 1), after_) && invariants_.among(part(2 * op), before_);
  }

 private:
  std::span<const Literal> part(std::size_t number) const {
    return std::span(literals_).subspan(starts_[number], starts_[number + 1] - starts_[number]);
  }

  const planning::Invariants& invariants_;
  Literals literals_;  // for each operator, what holds before its step and then what holds after it
  std::vector<std::size_t> starts_;
  Bits before_;
  Bits after_;
};

std::vector<std::uint32_t> readers_of(Literal literal, const planning::Occurrences& occurrences) {
  std::vector<std::uint32_t> readers = occurrences.requirers[index(literal)];
  for (const Literal value : {literal, ~literal})
    for (const planning::EffectId effect : occurrences.conditioned[index(value)])
      readers.push_back(effect.op);
  std::sort(readers.begin(), readers.end());
  readers.erase(std::unique(readers.begin(), readers.end()), readers.end());
  return readers;
}

std::optional<std::vector<Threat::Pair>> listed_pairs(const Threat& threat, Coexistence& coexistence,
                                                      const Budget& budget) {
  constexpr std::size_t tests_per_member = 512;
  constexpr std::size_t pairs_per_member = 32;
  const std::size_t members = threat.breakers.size() + threat.readers.size();
  if (threat.breakers.size() * threat.readers.size() > tests_per_member * members) return std::nullopt;
  std::vector<Threat::Pair> pairs;
  for (std::uint32_t breaker = 0; breaker < threat.breakers.size(); ++breaker) {
    budget.poll();
    const std::uint32_t op = threat.breakers[breaker].op;
    coexistence.choose(op);
    for (std::uint32_t reader = 0; reader < threat.readers.size(); ++reader)
      if (threat.readers[reader] != op && coexistence.admits(threat.readers[reader]))
        pairs.push_back({breaker, reader});
    if (pairs.size() > pairs_per_member * members) return std::nullopt;
  }
  return pairs;
}

using Graph = std::vector<std::vector<std::uint32_t>>;

// Edges lead from an operator to those that it disables, through a further node where pairs are not listed.
Graph disabling_graph(const Interference& interference, std::size_t operators) {
  Graph graph(operators);
  for (const Threat& threat : interference.threats) {
    if (threat.pairs) {
      for (const Threat::Pair pair : *threat.pairs)
        graph[threat.breakers[pair.breaker].op].push_back(threat.readers[pair.reader]);
      continue;
    }
    for (const planning::EffectId breaker : threat.breakers)
      graph[breaker.op].push_back(static_cast<std::uint32_t>(graph.size()));
    graph.push_back(threat.readers);
  }
  return graph;
}

// Tarjan's algorithm without recursion. Components are numbered after all those that they lead to.
class Components {
 public:
  explicit Components(const Graph& graph)
      : graph_(graph), found_(graph.size(), unset), low_(graph.size()), component_(graph.size(), unset) {}

  void explore(std::uint32_t root, const Budget& budget) {
    if (found_[root] == unset) enter(root);
    while (!path_.empty()) {
      budget.poll();
      const std::uint32_t node = path_.back().node;
      if (path_.back().edge == graph_[node].size()) {
        leave(node);
      } else if (const std::uint32_t next = graph_[node][path_.back().edge++]; found_[next] == unset) {
        enter(next);
      } else if (component_[next] == unset) {
        low_[node] = std::min(low_[node], found_[next]);
      }
    }
  }

  std::uint32_t of(std::uint32_t node) const { return component_[node]; }

 private:
  static constexpr std::uint32_t unset = ~std::uint32_t{0};
  struct Visit {
    std::uint32_t node = 0;
    std::size_t edge = 0;
  };

  void enter(std::uint32_t node) {
    found_[node] = low_[node] = nodes_++;
    open_.push_back(node);
    path_.push_back({node});
  }

  void leave(std::uint32_t node) {
    path_.pop_back();
    if (!path_.empty()) low_[path_.back().node] = std::min(low_[path_.back().node], low_[node]);
    if (low_[node] != found_[node]) return;
    for (; component_[node] == unset; open_.pop_back()) component_[open_.back()] = components_;
    ++components_;
  }

  const Graph& graph_;
  std::vector<std::uint32_t> found_;
  std::vector<std::uint32_t> low_;
  std::vector<std::uint32_t> component_;
  std::vector<std::uint32_t> open_;
  std::vector<Visit> path_;
  std::uint32_t nodes_ = 0;
  std::uint32_t components_ = 0;
};

}  // namespace

Interference find_interference(const planning::ReducedTask& reduced, const planning::Occurrences& occurrences,
                               bool ordered, const Budget& budget) {
  Coexistence coexistence(reduced, occurrences, ordered);
  Interference interference;
  for (std::size_t number = 0; number < occurrences.makers.size(); ++number) {
    const Literal literal = planning::literal_at(number);
    if (occurrences.lasting(literal)) continue;
    Threat threat{occurrences.makers[index(~literal)], readers_of(literal, occurrences), {}};
    if (threat.readers.empty()) continue;
    threat.pairs = listed_pairs(threat, coexistence, budget);
    if (!threat.pairs || !threat.pairs->empty()) interference.threats.push_back(std::move(threat));
  }
  return interference;
}

std::vector<std::uint32_t> execution_order(const Interference& interference, const planning::Layers& layers,
                                           const Budget& budget) {
  std::vector<std::uint32_t> order(layers.of_operator.size());
  std::iota(order.begin(), order.end(), 0);
  const auto sort_by = [&](auto key) {
    std::stable_sort(order.begin(), order.end(),
                     [&](std::uint32_t one, std::uint32_t other) { return key(one) < key(other); });
  };
  sort_by([&](std::uint32_t op) { return layers.of_operator[op]; });
  const Graph graph = disabling_graph(interference, order.size());
  Components components(graph);
  for (const std::uint32_t op : order) components.explore(op, budget);
  sort_by([&](std::uint32_t op) { return components.of(op); });
  std::vector<std::uint32_t> position(order.size());
  for (std::uint32_t turn = 0; turn < order.size(); ++turn) position[order[turn]] = turn;
  return position;
}

}  // namespace sate::steps
