#include "engine/prover/tickets.hpp"

namespace sate::prover {

TermId spawn_at(const PathNode& node, const Paths& paths, const Protocol& protocol) {
  if (node.kind != PathNode::Kind::step || paths.nodes[node.parent].kind != PathNode::Kind::start)
    return no_term;
  const std::optional<Parent>& parent = protocol.roles[protocol.instances[node.instance].role].parent;
  if (!parent) return no_term;
  const Terms& terms = protocol.terms;
  for (const TermId wanted : node.event.guard.present)
    for (const Transition& transition : protocol.roles[parent->role].transitions)
      for (const TermId fact : transition.adds)
        if (terms.head(fact) == terms.head(wanted) && !terms.args(wanted).empty() &&
            contains(transition.fresh, terms.arg(fact, 0)))
          return wanted;
  return no_term;
}

Tickets::Tickets(const Paths& paths, const Protocol& protocol) {
  const Terms& terms = protocol.terms;
  for (const PathNode& node : paths.nodes)
    for (const TermId receipt : node.event.guard.absent) {
      if (terms.args(receipt).size() != 1 || !contains(node.event.adds, receipt)) continue;
      const TermId ticket = terms.arg(receipt, 0);
      for (const TermId fact : node.event.guard.present) {
        if (!terms.is_variable(ticket) || terms.args(fact).empty() || terms.args(fact).back() != ticket ||
            fact == spawn_at(node, paths, protocol))
          continue;
        variables_.insert(ticket);
        receipts_.insert(terms.head(receipt));
        carriers_.insert(terms.head(fact));
      }
    }
}

TermId Tickets::erased(Terms& terms, TermId fact) const {
  if (!carriers_.contains(terms.head(fact)) || terms.args(fact).empty()) return fact;
  std::vector<TermId> parts(terms.args(fact).begin(), terms.args(fact).end());
  parts.back() = start_signal;
  return terms.make(terms.head(fact), parts);
}

}  // namespace sate::prover
