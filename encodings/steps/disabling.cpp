#include "encodings/steps/disabling.hpp"

#include "sate/components.hpp"
#include "sate/lists.hpp"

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
  make_set(readers);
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
Graph disabling_graph(const std::vector<Threat>& threats, std::size_t operators) {
  Graph graph(operators);
  for (const Threat& threat : threats) {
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

}  // namespace

std::vector<Threat> find_threats(const planning::ReducedTask& reduced,
                                 const planning::Occurrences& occurrences, bool ordered,
                                 const Budget& budget) {
  Coexistence coexistence(reduced, occurrences, ordered);
  std::vector<Threat> threats;
  for (std::size_t number = 0; number < occurrences.makers.size(); ++number) {
    const Literal literal = planning::literal_at(number);
    if (occurrences.lasting(literal)) continue;
    Threat threat{occurrences.makers[index(~literal)], readers_of(literal, occurrences), {}};
    if (threat.readers.empty()) continue;
    threat.pairs = listed_pairs(threat, coexistence, budget);
    if (!threat.pairs || !threat.pairs->empty()) threats.push_back(std::move(threat));
  }
  return threats;
}

std::vector<std::uint32_t> execution_order(const std::vector<Threat>& threats, const planning::Layers& layers,
                                           const Budget& budget) {
  std::vector<std::uint32_t> order = layers.operators_in_order();
  const Graph graph = disabling_graph(threats, order.size());
  Components components;
  for (const std::uint32_t op : order)
    components.explore(
        op, [&](std::uint32_t node) { return Components::Nodes(graph[node]); },
        [&](Components::Nodes) { budget.poll(); });
  std::ranges::stable_sort(order, {}, [&](std::uint32_t op) { return components.of(op); });
  std::vector<std::uint32_t> position(order.size());
  for (std::uint32_t turn = 0; turn < order.size(); ++turn) position[order[turn]] = turn;
  return position;
}

}  // namespace sate::steps
