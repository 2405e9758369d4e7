// First the founded nodes are computed, as the least model of a Horn formula is (Dowling and Gallier). If the
// target is not among them, the strongly connected components of the other nodes that wait for nothing
// outside themselves are the smallest unfounded sets, and each gives a loop formula.
#include "encodings/causal/checks/unfounded_sets.hpp"

#include <algorithm>

#include "sate/components.hpp"

namespace sate::causal {
namespace {

// The nodes that are founded in a model: those that its true supports reach, starting from nothing. Only the
// part of the graph below the target is looked at.
class FoundedNodes {
 public:
  FoundedNodes(Graph& graph, const Sums* sums, const Assignment& model)
      : graph_(graph), sums_(sums), model_(model), span_(sums == nullptr ? 0 : sums->width()) {}

  bool reaches(NodeId target) {
    explore(target);
    for (std::size_t next = 0; next < order_.size() && !is_founded(target);) {
      for (; next < order_.size(); ++next) pass_on(order_[next]);
      if (!open_sums_.empty()) try_sums();
    }
    return is_founded(target);
  }

  bool is_founded(NodeId node) const { return states_.at(node).founded; }
  const Span& span() const { return span_; }

  // The events that the target rests on, in the order in which they were founded. A sum may rest on any
  // generator that was founded before it.
  std::vector<EventId> events_under(NodeId target) {
    IdSet<NodeId> needed{target};
    std::vector<EventId> events;
    bool needs_generators = false;
    for (std::size_t position = order_.size(); position-- > 0;) {
      const NodeId id = order_[position];
      if (!needed.contains(id) && !(needs_generators && generators_.contains(id))) continue;
      const Node& node = graph_[id];
      if (node.event != nothing) events.push_back(node.event);
      needs_generators = needs_generators || node.kind == Node::Kind::sum;
      needed.insert(states_.at(id).reason);
      if (node.kind == Node::Kind::all)
        for (const Support support : node.supports)
          if (model_(support.lit)) needed.insert(support.premise);
    }
    std::ranges::reverse(events);
    return events;
  }

 private:
  struct State {
    std::vector<NodeId> waiting;
    std::uint32_t missing = 0;
    NodeId reason = given;
    bool founded = false;
  };

  void explore(NodeId target) {
    std::vector<NodeId> open;
    const auto meet = [&](NodeId node) {
      if (states_.try_emplace(node).second) open.push_back(node);
    };
    meet(given);
    for (meet(target); !open.empty();) {
      const NodeId id = open.back();
      open.pop_back();
      const Node& node = graph_[id];
      std::uint32_t premises = 0;
      for (const Support support : node.supports) {
        if (!model_(support.lit)) continue;
        meet(support.premise);
        states_[support.premise].waiting.push_back(id);
        ++premises;
      }
      states_[id].missing = node.kind == Node::Kind::all ? premises : 1;
      if (states_[id].missing == 0) found(id, given);
      if (node.kind != Node::Kind::sum) continue;
      if (open_sums_.empty())
        for (const Sums::Generator& generator : sums_->generators())
          if (model_(generator.support.lit)) {
            meet(generator.support.premise);
            generators_[generator.support.premise].push_back(&generator.columns);
          }
      open_sums_.push_back(id);
    }
  }

  void found(NodeId node, NodeId reason) {
    states_[node].founded = true;
    states_[node].reason = reason;
    order_.push_back(node);
  }

  void pass_on(NodeId premise) {
    for (const NodeId node : states_.at(premise).waiting)
      if (State& state = states_.at(node); !state.founded && --state.missing == 0) found(node, premise);
    if (const auto entry = generators_.find(premise); entry != generators_.end())
      for (const Columns* columns : entry->second) {
        span_.reduce(*columns, remainder_);
        span_.extend(remainder_);
      }
  }

  void try_sums() {
    std::erase_if(open_sums_, [&](NodeId node) {
      span_.reduce(sums_->columns_of(graph_[node].term), remainder_);
      if (Span::is_zero(remainder_)) found(node, given);
      return is_founded(node);
    });
  }

  Graph& graph_;
  const Sums* sums_;
  const Assignment& model_;
  IdMap<NodeId, State> states_;
  std::vector<NodeId> order_;
  std::vector<NodeId> open_sums_;
  IdMap<NodeId, std::vector<const Columns*>> generators_;
  Span span_;
  Span::Bits remainder_;
};

// Finds the unfounded sets below a node, and adds the loop formula of each.
struct UnfoundedSets {
  void learn_under(NodeId target) {
    for (roots = {target}; !roots.empty();) {
      const std::uint32_t root = number_of(roots.back());
      roots.pop_back();
      components.explore(
          root, [this](std::uint32_t number) { return describe(nodes[number]); },
          [this](Components::Nodes members) {
            if (is_closed(members)) learn(members);
          });
    }
  }

  struct Unfounded {
    NodeId node = given;
    std::vector<std::uint32_t> waits_for;  // positions in `nodes`
    std::vector<Support> rules_out;        // false in the model
  };

  std::uint32_t number_of(NodeId node) {
    const auto [entry, is_new] = numbers.try_emplace(node, static_cast<std::uint32_t>(nodes.size()));
    if (is_new) nodes.push_back({.node = node});
    return entry->second;
  }

  // Notes what an unfounded node waits for, and which of its supports are false. A node that needs all its
  // premises is held up by any one of them, so only the first goes into its set, which keeps the sets small.
  // The other unfounded premises are searched on their own.
  Components::Nodes describe(Unfounded& unfounded) {
    const NodeId id = unfounded.node;
    const auto note = [&](Support support, bool is_true) {
      if (is_true)
        unfounded.waits_for.push_back(number_of(support.premise));
      else
        unfounded.rules_out.push_back(support);
    };
    if (graph[id].kind == Node::Kind::sum)
      for (const auto [support, is_true] : sums->cut(graph[id].term, founded.span(), model))
        note(support, is_true);
    for (const Support support : graph[id].supports) {
      if (graph[id].kind == Node::Kind::any) {
        note(support, model(support.lit));
      } else if (model(support.lit) && !founded.is_founded(support.premise)) {
        roots.push_back(support.premise);
        if (!unfounded.waits_for.empty()) continue;
        note(support, true);
        note({~support.lit, given}, false);
      }
    }
    return unfounded.waits_for;
  }

  // Whether the members wait only for each other.
  bool is_closed(Components::Nodes members) const {
    for (const std::uint32_t member : members)
      for (const std::uint32_t premise : nodes[member].waits_for)
        if (components.of(premise) != components.of(member)) return false;
    return true;
  }

  void learn(Components::Nodes members) {
    inside.clear();
    for (const std::uint32_t member : members) inside[nodes[member].node] = true;
    const Lit loop = members.size() == 1 ? graph.lit(nodes[members[0]].node) : graph.fresh();
    Clause external_supports{~loop};
    for (const std::uint32_t member : members) {
      if (members.size() > 1) graph.add(Family::lemmas, {~graph.lit(nodes[member].node), loop});
      for (const Support support : nodes[member].rules_out)
        if (!rests_inside(support.premise, 0)) external_supports.push_back(support.lit);
    }
    graph.add(Family::lemmas, external_supports);
  }

  // Whether every derivation of the node passes through the set. A support with such a premise is not
  // external, so it can be left out of the loop formula. The search gives up at a small depth, which only
  // makes the formula longer.
  bool rests_inside(NodeId id, unsigned depth) {
    constexpr unsigned farthest = 12;
    if (const auto entry = inside.find(id); entry != inside.end()) return entry->second;
    if (depth > farthest) return false;
    inside[id] = false;
    const Node& node = graph[id];
    const auto rests = [&](Support support) {
      return (node.kind == Node::Kind::any || support.lit == truth) &&
             rests_inside(support.premise, depth + 1);
    };
    const bool result = node.kind == Node::Kind::any ? std::ranges::all_of(node.supports, rests)
                                                     : std::ranges::any_of(node.supports, rests);
    return inside[id] = result;
  }

  Graph& graph;
  Sums* sums;
  const Assignment& model;
  const FoundedNodes& founded;
  std::vector<NodeId> roots;
  std::deque<Unfounded> nodes;
  IdMap<NodeId, std::uint32_t> numbers;
  Components components;
  IdMap<NodeId, bool> inside;
};

}  // namespace

std::optional<std::vector<EventId>> founded_order(Graph& graph, Sums* sums, const Assignment& model,
                                                  NodeId target) {
  FoundedNodes founded(graph, sums, model);
  if (founded.reaches(target)) return founded.events_under(target);
  UnfoundedSets{graph, sums, model, founded}.learn_under(target);
  return std::nullopt;
}

}  // namespace sate::causal
