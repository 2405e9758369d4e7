#include "sate/transform/planning/layers.hpp"

#include <numeric>
#include <queue>
#include <tuple>

namespace sate::planning {
namespace {

// Dijkstra's algorithm, in which time is a step and a position within it.
struct Exploration {
  Layers run(const Literals& initial, const Budget& budget) && {
    for (std::uint32_t op = 0; op < operators.size(); ++op) {
      first_wait.push_back(waits.size());
      for (const Effect& effect : operators[op].effects)
        waits.push_back({operators[op].pre.size() + effect.condition.size()});
      if (operators[op].pre.empty()) ready.emplace(0, position_of(op), op, 0);
    }

    for (const Literal literal : initial) reach(literal, 0, never);
    while (!ready.empty()) {
      budget.poll();
      const auto [step, turn, op, effect] = ready.top();
      ready.pop();
      if (effect == 0) layers.of_operator[op] = step;
      for (const Literal literal : operators[op].effects[effect].makes) reach(literal, step + 1, turn);
    }
    return std::move(layers);
  }

  struct Wait {
    std::size_t missing = 0;
    unsigned step = 0;
  };
  using Firing = std::tuple<unsigned, std::uint32_t, std::uint32_t, std::uint32_t>;

  std::uint32_t position_of(std::uint32_t op) const { return position.empty() ? 0 : position[op]; }

  void reach(Literal literal, unsigned layer, std::uint32_t made_at) {
    if (layers.of_literal[index(literal)] != never) return;
    layers.of_literal[index(literal)] = layer;
    for (const std::uint32_t op : occurrences.requirers[index(literal)]) {
      const bool same_step = made_at < position_of(op) && occurrences.lasting(literal);
      for (std::uint32_t effect = 0; effect < operators[op].effects.size(); ++effect)
        supply({op, effect}, same_step ? layer - 1 : layer);
    }
    for (const EffectId effect : occurrences.conditioned[index(literal)]) supply(effect, layer);
  }

  void supply(EffectId id, unsigned step) {
    Wait& wait = waits[first_wait[id.op] + id.effect];
    wait.step = std::max(wait.step, step);
    if (--wait.missing == 0) ready.emplace(wait.step, position_of(id.op), id.op, id.effect);
  }

  const std::vector<Operator>& operators;
  const Occurrences& occurrences;
  std::span<const std::uint32_t> position;
  Layers layers{std::vector(occurrences.makers.size(), never), std::vector(operators.size(), never)};
  std::vector<Wait> waits;              // by effect
  std::vector<std::size_t> first_wait;  // by operator
  std::priority_queue<Firing, std::vector<Firing>, std::greater<>> ready;
};

}  // namespace

unsigned Layers::of(const Condition& condition) const {
  const bool all = condition.kind == Condition::Kind::all;
  unsigned layer = all ? 0 : never;
  const auto include = [&](unsigned other) { layer = all ? std::max(layer, other) : std::min(layer, other); };
  for (const FluentLiteral literal : condition.literals) include(of_literal[index(literal_of(literal))]);
  for (const Condition& part : condition.parts) include(of(part));
  return layer;
}

std::vector<std::uint32_t> Layers::operators_in_order() const {
  std::vector<std::uint32_t> order(of_operator.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::uint32_t op) { return of_operator[op]; });
  return order;
}

Layers reachability_layers(const std::vector<Operator>& operators, const Occurrences& occurrences,
                           const Literals& initial, std::span<const std::uint32_t> position,
                           const Budget& budget) {
  return Exploration{operators, occurrences, position}.run(initial, budget);
}

}  // namespace sate::planning
