// Control flow and guards.
//
//   exec(e)   ->  some edge labelled e is taken, and e's guard holds
//   taken(m)  ->  exec(label of m), and the instance is at the start of m
//   at(p)     ->  some edge into p is taken
//   at most one edge out of a location is taken, unless it is a fork
//
// Where paths do not merge these coincide, and share one variable.
#include "encodings/causal/formula.hpp"

namespace sate::causal {

NodeId CausalFormula::event(EventId id) {
  if (id == nothing) return given;
  if (event_nodes_[id] != nothing) return event_nodes_[id];
  if (!analysis_.approximation.may_fire(id)) return event_nodes_[id] = impossible;
  const NodeId node = postponed(Node::Kind::all, Pending::Kind::event, id);
  graph_[node].event = id;
  return event_nodes_[id] = node;
}

NodeId CausalFormula::location(LocationId id) {
  if (location_nodes_[id] != nothing) return location_nodes_[id];
  const std::vector<EdgeId>& in = scenario_.locations[id].in;
  if (in.empty()) return location_nodes_[id] = given;
  const EventId label = scenario_.edges[in[0]].event;
  if (in.size() == 1 && scenario_.events[label].edges.size() == 1) return location_nodes_[id] = event(label);
  return location_nodes_[id] = postponed(Node::Kind::any, Pending::Kind::location, id);
}

Lit CausalFormula::taken(EdgeId id) {
  if (edge_lits_[id] != Lit{}) return edge_lits_[id];
  const Edge& edge = scenario_.edges[id];
  Lit lit = graph_.lit(event(edge.event));
  if (lit != falsity && scenario_.events[edge.event].edges.size() > 1) {
    const Lit executed = std::exchange(lit, graph_.fresh());
    graph_.add(Family::events, {~lit, executed});
    graph_.add(Family::events, {~lit, graph_.lit(location(edge.from))});
  }
  for (const EdgeId other : scenario_.locations[edge.from].out)
    if (edge_lits_[other] != Lit{} && !scenario_.locations[edge.from].is_fork)
      graph_.add(Family::events, {~lit, ~edge_lits_[other]});
  return edge_lits_[id] = lit;
}

Lit CausalFormula::fewer_than(const std::vector<EventId>& events, Lit condition) {
  const Lit fewer = graph_.fresh();
  graph_.add(Family::events, {~fewer, condition});
  Clause some_dropped{~fewer};
  for (EventId id = 0; id < event_nodes_.size(); ++id) {
    if (event_nodes_[id] == nothing || scenario_.events[id].kind != Event::Kind::step) continue;
    if (contains(events, id))
      some_dropped.push_back(~graph_.lit(event_nodes_[id]));
    else
      graph_.add(Family::events, {~fewer, ~graph_.lit(event_nodes_[id])});
  }
  graph_.add(Family::events, some_dropped);
  return fewer;
}

Lit CausalFormula::separating(const std::vector<Separation>& separations, Lit condition) {
  const Lit separate = graph_.fresh();
  graph_.add(Family::events, {~separate, condition});
  for (const auto [id, left, right] : separations)
    if (event_nodes_[id] != nothing)
      graph_.add(Family::events, {~separate, ~graph_.lit(event_nodes_[id]), values_.apart(left, right)});
  define_pending();
  return separate;
}

void CausalFormula::define_location(NodeId node, LocationId id) {
  std::vector<Support> supports;
  for (const EdgeId edge : scenario_.locations[id].in)
    supports.push_back({taken(edge), event(scenario_.edges[edge].event)});
  graph_.support(Family::events, node, std::move(supports));
}

// The instance has come to where the event is due.
NodeId CausalFormula::entered(EventId id) {
  std::vector<Support> supports;
  for (const EdgeId edge : scenario_.events[id].edges)
    supports.push_back({taken(edge), location(scenario_.edges[edge].from)});
  if (supports.size() <= 1) return supports.empty() ? given : supports[0].premise;
  return graph_.supported_by(Family::events, std::move(supports));
}

void CausalFormula::define_event(NodeId node, EventId id) {
  const Event& defined = scenario_.events[id];
  const Lit executed = graph_.lit(node);
  std::vector<NodeId> premises{entered(id)};
  for (const EventId step : defined.after) premises.push_back(event(step));
  for (const TermId message : defined.guard.known) {
    if (closure_.is_passive())
      define_by_rules(premises.emplace_back(graph_.add_node(Node::Kind::any)),
                      closure_.deliveries(id, message), message);
    else
      add_synthesised(message, premises);
  }
  for (const TermId fact : defined.guard.present) premises.push_back(present(id, fact));
  for (const NodeId premise : premises) graph_.require(Family::events, node, premise);

  if (defined.kind == Event::Kind::step && started_.contains(defined.owner))
    graph_.add(Family::events, {~executed, started_.at(defined.owner)});

  for (const TermId fact : defined.guard.absent) forbid(id, fact);
  for (const Justification& justification : defined.guard.unless) refute(id, justification);
  for (const auto& [left, right] : defined.guard.equal)
    values_.require(Family::events, executed, analysis_.equations.unify(left, right));
  for (const auto& [left, right] : defined.guard.unequal)
    graph_.add(Family::events, {~executed, values_.apart(left, right)});
  for (const TermId variable : defined.binds) {
    if (theory_.members(variable).empty()) continue;
    Clause member{~executed};
    for (const TermId value : theory_.members(variable))
      member.push_back(values_.equal(analysis_.equations.unify(variable, value)));
    graph_.add(Family::events, member);
  }
}

}  // namespace sate::causal
