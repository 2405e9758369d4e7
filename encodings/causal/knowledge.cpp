// The intruder's knowledge. It has no time index: each node stands for the moment when he first has the term.
//
//   known(t)     ->  some way to know t       (closure.hpp lists the ways)
//   obtained(u)  ->  some way to obtain u
//   known(X)     ->  own(X), or is(X,t) and known(t) for some candidate t
#include "encodings/causal/formula.hpp"

namespace sate::causal {
namespace {

bool is_unconditional(const Way& way) { return way.equation == always && way.own == no_term; }

}  // namespace

NodeId Formula::known(TermId term) {
  if (const auto entry = known_.find(term); entry != known_.end()) return entry->second;
  NodeId node = given;
  if (analysis_.equations.has_candidates(term))
    node = analysis_.approximation.may_know(term)
               ? postponed(Node::Kind::any, Pending::Kind::known, static_cast<std::uint32_t>(term))
               : impossible;
  else if (!closure_.is_public(term))
    node = by_ways(closure_.ways_to_know(term), Pending::Kind::known, term);
  return known_[term] = node;
}

NodeId Formula::obtained(TermId term) {
  if (const auto entry = obtained_.find(term); entry != obtained_.end()) return entry->second;
  const NodeId node = by_ways(closure_.ways_to_obtain(term), Pending::Kind::obtained, term);
  return obtained_[term] = node;
}

// A term with a single way that only passes another node on is that node.
NodeId Formula::by_ways(const std::vector<Way>& ways, Pending::Kind what, TermId term) {
  if (ways.empty()) return impossible;
  if (ways.size() == 1 && is_unconditional(ways[0]) && ways[0].known.empty())
    return graph_.all_of(Family::knowledge, premises_of(ways[0], term));
  return postponed(Node::Kind::any, what, static_cast<std::uint32_t>(term));
}

void Formula::add_known(TermId term, std::vector<NodeId>& premises) {
  if (terms_.op(term) != Op::pair || analysis_.theory.powers_cancel || closure_.is_public(term)) {
    add_once(premises, known(term));
    return;
  }
  for (const TermId part : terms_.args(term)) add_known(part, premises);
}

std::vector<NodeId> Formula::premises_of(const Way& way, TermId term) {
  std::vector<NodeId> premises;
  if (way.event != nothing) premises.push_back(event(way.event));
  if (way.obtained != no_term) premises.push_back(obtained(way.obtained));
  for (const TermId part : way.known) add_known(part, premises);
  if (way.by_sums) premises.push_back(by_sums(term));
  return premises;
}

void Formula::define_by_ways(NodeId node, const std::vector<Way>& ways, TermId term) {
  if (ways.size() == 1 && is_unconditional(ways[0])) {
    graph_[node].kind = Node::Kind::all;
    for (const NodeId premise : premises_of(ways[0], term)) graph_.require(Family::knowledge, node, premise);
    return;
  }
  std::vector<Support> supports;
  for (const Way& way : ways) {
    const NodeId premise = graph_.all_of(Family::knowledge, premises_of(way, term));
    if (premise == impossible) continue;
    Lit chosen = way.own == no_term ? graph_.lit(premise) : values_.own(way.own);
    if (way.equation != always) {
      chosen = graph_.fresh();
      graph_.add(Family::knowledge, {~chosen, graph_.lit(premise)});
      values_.require(Family::knowledge, chosen, way.equation);
    }
    supports.push_back({chosen, premise});
  }
  graph_.support(Family::knowledge, node, std::move(supports));
}

void Formula::define_known_variable(NodeId node, TermId variable) {
  std::vector<Support> supports{{values_.own(variable), given}};
  const TermList& candidates = closure_.candidates(variable);
  for (std::size_t position = 0; position < candidates.size(); ++position) {
    const Support support{values_.is(variable, position), known(candidates[position])};
    graph_.add(Family::knowledge, {~graph_.lit(node), ~support.lit, graph_.lit(support.premise)});
    if (support.premise != impossible) supports.push_back(support);
  }
  graph_.support(Family::knowledge, node, std::move(supports));
}

NodeId Formula::by_sums(TermId term) {
  if (const auto entry = by_sums_.find(term); entry != by_sums_.end()) return entry->second;
  const NodeId node = pending_sums_.emplace_back(graph_.add_node(Node::Kind::sum));
  graph_[node].term = term;
  return by_sums_[term] = node;
}

void Formula::open_sums() {
  Sums& sums = sums_.emplace(analysis_, values_, graph_);
  for (const TermId sum : closure_.obtained_sums)
    sums.add_source(sum, {graph_.lit(obtained(sum)), obtained(sum)});
  for (const EquationId equation : closure_.linear_equations)
    sums.add_source(analysis_.equations[equation].left, {values_.equal(equation), given});
  for (const TermId factor : closure_.factors) sums.add_factor(factor, known(factor));
}

}  // namespace sate::causal
