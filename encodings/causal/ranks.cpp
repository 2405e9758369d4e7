// The order of reasons as clauses: each node gets a binary rank, and a support that is used has a premise of
// lower rank. Lemmas do better with a linked solver, so this serves exported formulas only.
#include <bit>

#include "encodings/causal/graph.hpp"

namespace sate::causal {

void Graph::number_nodes() {
  const auto width = static_cast<int>(std::bit_width(nodes_.size()));
  const int first = variables_ + 1;
  variables_ += width * static_cast<int>(nodes_.size());
  const auto digit = [&](NodeId node, int position) {
    return Lit{first + static_cast<int>(node) * width + position};
  };
  // Implies rank(low) < rank(high); `below` says so of the digits so far.
  const auto lower = [&](NodeId low, NodeId high) {
    if (low == given) return truth;
    Lit below = falsity;
    for (int position = 0; position < width; ++position) {
      const Lit next = fresh();
      add(Family::events, {~next, ~digit(low, position), digit(high, position)});
      add(Family::events, {~next, ~digit(low, position), below});
      add(Family::events, {~next, digit(high, position), below});
      below = next;
    }
    return below;
  };
  order_supports(Family::events, lower);
}

}  // namespace sate::causal
