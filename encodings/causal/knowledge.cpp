// The intruder's knowledge. It has no time index: each node stands for the moment when he first has the term.
//
//   known(t)     ->  some way to know t       (closure.hpp lists the ways)
//   obtained(u)  ->  some way to obtain u
//   known(X)     ->  own(X), or is(X,t) and known(t) for some candidate t
#include "encodings/causal/formula.hpp"

namespace sate::causal {
namespace {

bool is_unconditional(const DerivationRule& way) { return way.equation == always && way.own == no_term; }

bool raises(const DerivationRule& way) { return way.raise.left != no_term; }

}  // namespace

NodeId CausalFormula::known(TermId term) {
  if (const auto entry = known_.find(term); entry != known_.end()) return entry->second;
  NodeId node = given;
  if (analysis_.variants.has_candidates(term))
    node = analysis_.approximation.may_know(term)
               ? postponed(Node::Kind::any, Pending::Kind::known, static_cast<std::uint32_t>(term))
               : impossible;
  else if (!closure_.is_public(term))
    node = by_ways(closure_.ways_to_know(term), Pending::Kind::known, term);
  return known_[term] = node;
}

NodeId CausalFormula::obtained(TermId term) {
  if (const auto entry = obtained_.find(term); entry != obtained_.end()) return entry->second;
  const NodeId node = by_ways(closure_.ways_to_obtain(term), Pending::Kind::obtained, term);
  return obtained_[term] = node;
}

// A term with a single way that only passes another node on is that node.
NodeId CausalFormula::by_ways(const std::vector<DerivationRule>& ways, Pending::Kind what, TermId term) {
  if (ways.empty()) return impossible;
  if (ways.size() == 1 && is_unconditional(ways[0]) && ways[0].known.empty() && !raises(ways[0]))
    return by_way(ways[0], term);
  return postponed(Node::Kind::any, what, static_cast<std::uint32_t>(term));
}

void CausalFormula::add_known(TermId term, std::vector<NodeId>& premises) {
  if (terms_.op(term) != Op::pair || closure_.is_public(term)) {
    add_once(premises, known(term));
    return;
  }
  for (const TermId part : terms_.args(term)) add_known(part, premises);
}

std::vector<NodeId> CausalFormula::premises_of(const DerivationRule& way, TermId term) {
  std::vector<NodeId> premises;
  if (way.event != nothing) premises.push_back(event(way.event));
  if (way.obtained != no_term) premises.push_back(obtained(way.obtained));
  for (const TermId part : way.known) add_known(part, premises);
  if (way.by_sums) premises.push_back(by_sums(term));
  return premises;
}

NodeId CausalFormula::by_way(const DerivationRule& way, TermId term) {
  const NodeId premise = graph_.all_of(Family::knowledge, premises_of(way, term));
  if (!raises(way) || premise == impossible) return premise;
  const NodeId node = graph_.add_node(Node::Kind::all);
  graph_.require(Family::knowledge, node, premise);
  exponents_.add_raising(node, way);
  return node;
}

Support CausalFormula::support_by(const DerivationRule& way, NodeId premise) {
  if (way.own != no_term && way.equation == always) return {values_.own(way.own), premise};
  if (way.equation == always || premise == impossible) return {graph_.lit(premise), premise};
  const Lit chosen = graph_.fresh();
  if (way.own != no_term) graph_.add(Family::knowledge, {~chosen, values_.own(way.own)});
  graph_.add(Family::knowledge, {~chosen, graph_.lit(premise)});
  values_.require(Family::knowledge, chosen, way.equation);
  return {chosen, premise};
}

void CausalFormula::define_by_ways(NodeId node, const std::vector<DerivationRule>& ways, TermId term) {
  if (ways.size() == 1 && is_unconditional(ways[0]) && !raises(ways[0])) {
    graph_[node].kind = Node::Kind::all;
    for (const NodeId premise : premises_of(ways[0], term)) graph_.require(Family::knowledge, node, premise);
    return;
  }
  std::vector<Support> supports;
  supports.reserve(ways.size());
  for (const DerivationRule& way : ways) supports.push_back(support_by(way, by_way(way, term)));
  graph_.support(Family::knowledge, node, std::move(supports));
}

void CausalFormula::define_known_variable(NodeId node, TermId variable) {
  std::vector<Support> supports{{values_.own(variable), given}};
  const TermList& candidates = closure_.candidates(variable);
  for (std::size_t position = 0; position < candidates.size(); ++position) {
    const Support support{values_.is(variable, position), known(candidates[position])};
    graph_.add(Family::knowledge, {~graph_.lit(node), ~support.lit, graph_.lit(support.premise)});
    if (support.premise != impossible) supports.push_back(support);
  }
  graph_.support(Family::knowledge, node, std::move(supports));
}

NodeId CausalFormula::by_sums(TermId term) {
  if (const auto entry = by_sums_.find(term); entry != by_sums_.end()) return entry->second;
  const NodeId node = pending_sums_.emplace_back(graph_.add_node(Node::Kind::sum));
  graph_[node].term = term;
  return by_sums_[term] = node;
}

// The ways that do not draw the term, or an equal one, from sums. What is drawn from sums is in their span
// already, and leaving it out spares the solver all cycles among factors.
NodeId CausalFormula::without_sums(const std::vector<DerivationRule>& ways, TermId term) {
  std::vector<Support> supports;
  for (const DerivationRule& way : ways) {
    if (way.by_sums) continue;
    const bool is_same = !raises(way) && (way.obtained == term || way.equation != always);
    if (!is_same || !closure_.is_factor(way.obtained) || terms_.op(way.obtained) == Op::inv) {
      supports.push_back(support_by(way, by_way(way, term)));
      continue;
    }
    if (!obtained_without_sums_.contains(way.obtained)) {
      obtained_without_sums_[way.obtained] = obtained(way.obtained);  // stands in while it is worked out
      const NodeId node = without_sums(closure_.ways_to_obtain(way.obtained), way.obtained);
      obtained_without_sums_[way.obtained] = node;
    }
    supports.push_back(support_by(way, obtained_without_sums_.at(way.obtained)));
  }
  std::erase_if(supports, [](Support support) { return support.lit == falsity; });
  if (supports.empty()) return impossible;
  const NodeId node = graph_.add_node(Node::Kind::any);
  graph_.support(Family::knowledge, node, std::move(supports));
  return node;
}

void CausalFormula::open_sums() {
  Sums& sums = sums_.emplace(analysis_, values_, graph_);
  for (const TermId sum : closure_.obtained_sums)
    sums.add_source(sum, {graph_.lit(obtained(sum)), obtained(sum)});
  for (const EquationId equation : closure_.linear_equations)
    sums.add_source(analysis_.equations[equation].left, {values_.equal(equation), given});
  for (const TermId factor : closure_.factors) {
    // A variable that is not his own is known through the constant that it equals.
    if (analysis_.theory.is_atomic_variable(factor)) {
      sums.add_factor(factor, {values_.own(factor), given});
      continue;
    }
    const NodeId node =
        closure_.is_public(factor) ? given : without_sums(closure_.ways_to_know(factor), factor);
    sums.add_factor(factor, {graph_.lit(node), node});
  }
}

}  // namespace sate::causal
