#include "engine/prover/turning_point.hpp"

namespace sate::prover {
namespace {

// A ground event that some alternative starts with. Each step that may add it must add just that and nothing
// else, so that it is known to be in phase 1 and no other fact comes about together with it.
TermId turning_point(const Paths& paths, const Protocol& protocol) {
  const Terms& terms = protocol.terms;
  const auto is_set_apart = [&](TermId event) {
    const auto may_be_it = [&](TermId fact) { return terms.head(fact) == terms.head(event); };
    const auto adds_it = [&](const PathNode& node) { return node.event.adds == std::vector{event}; };
    return std::ranges::none_of(protocol.facts, may_be_it) && std::ranges::any_of(paths.nodes, adds_it) &&
           std::ranges::all_of(paths.nodes, [&](const PathNode& node) {
             return adds_it(node) || std::ranges::none_of(node.event.adds, may_be_it);
           });
  };
  for (const Goal& goal : protocol.goals)
    for (const AttackState& attack : goal.attacks)
      for (const Justification& alternative : attack.guard.unless)
        if (!alternative.events.empty() && terms.is_ground(alternative.events[0]) &&
            is_set_apart(alternative.events[0]))
          return alternative.events[0];
  return no_term;
}

// An alternative with the event that has neither of the two forms is dropped, which may only cost a proof.
void replace_alternatives(PathNode& query, const PathNode& parent, TermId event) {
  std::erase_if(query.event.guard.unless, [&](const Justification& alternative) {
    const auto& [events, order, memberships, injective] = alternative;
    if (!contains(events, event) || !memberships.empty() || !injective.empty()) return false;
    if (events.size() == 1) query.event.guard.last_phase = 0;
    if (events.size() == 2 && events[0] == event && contains(parent.event.adds, events[1]) &&
        order.size() == 1 && order[0].earlier == 0)
      query.last_phase_of_path = 0;
    return true;
  });
}

}  // namespace

void split_into_phases(Paths& paths, const Protocol& protocol) {
  paths.last_phase = phases_of(protocol).back();
  const TermId event = paths.last_phase == 0 ? turning_point(paths, protocol) : no_term;
  if (event == no_term) return;
  paths.last_phase = 1;
  for (PathNode& node : paths.nodes) {
    // The protocol's own phase 0 covers both of the new ones.
    node.event.guard.last_phase = contains(node.event.adds, event) ? 1 : any_phase;
    if (node.kind == PathNode::Kind::query) replace_alternatives(node, paths.nodes[node.parent], event);
  }
}

}  // namespace sate::prover
