// The intruder's knowledge. It has no time index: each node stands for the moment when a term is first known.
//
//   synthesised(t)  ->  the premises of some rule for t hold       (symbolic/deduction/ lists the rules)
//   analysed(u)     ->  the premises of some rule for u hold
//   synthesised(X)  ->  own(X), or is(X,t) and synthesised(t) for some candidate t
#include "encodings/causal/formula.hpp"

namespace sate::causal {
namespace {

bool is_unconditional(const DerivationRule& rule) { return rule.equation == always && rule.own == no_term; }

bool raises(const DerivationRule& rule) { return rule.raise.left != no_term; }

}  // namespace

NodeId CausalFormula::synthesised(TermId term) {
  if (const auto entry = synthesised_.find(term); entry != synthesised_.end()) return entry->second;
  NodeId node = given;
  if (analysis_.variants.has_candidates(term))
    node = analysis_.approximation.may_synthesise(term)
               ? postponed(Node::Kind::any, Pending::Kind::synthesised, static_cast<std::uint32_t>(term))
               : impossible;
  else if (!closure_.derivations.is_public(term))
    node = by_rules(closure_.derivations.to_synthesise(term), Pending::Kind::synthesised, term);
  return synthesised_[term] = node;
}

NodeId CausalFormula::analysed(TermId term) {
  if (const auto entry = analysed_.find(term); entry != analysed_.end()) return entry->second;
  const NodeId node = by_rules(closure_.derivations.to_analyse(term), Pending::Kind::analysed, term);
  return analysed_[term] = node;
}

// If the only rule for a term has one premise and no condition, the term shares the node of that premise.
NodeId CausalFormula::by_rules(const DerivationRules& rules, Pending::Kind what, TermId term) {
  if (rules.empty()) return impossible;
  if (rules.size() == 1 && is_unconditional(rules[0]) && rules[0].synthesised.empty() && !raises(rules[0]))
    return by_rule(rules[0], term);
  return postponed(Node::Kind::any, what, static_cast<std::uint32_t>(term));
}

void CausalFormula::add_synthesised(TermId term, std::vector<NodeId>& premises) {
  if (!theory_.is_transparent(term) || closure_.derivations.is_public(term)) {
    add_once(premises, synthesised(term));
    return;
  }
  for (const TermId part : terms_.args(term)) add_synthesised(part, premises);
}

std::vector<NodeId> CausalFormula::premises_of(const DerivationRule& rule, TermId term) {
  std::vector<NodeId> premises;
  if (rule.event != nothing) premises.push_back(event(rule.event));
  if (rule.analysed != no_term) premises.push_back(analysed(rule.analysed));
  for (const TermId part : rule.synthesised) add_synthesised(part, premises);
  if (rule.by_sums) premises.push_back(by_sums(term));
  return premises;
}

NodeId CausalFormula::by_rule(const DerivationRule& rule, TermId term) {
  const NodeId premise = graph_.all_of(Family::knowledge, premises_of(rule, term));
  if (!raises(rule) || premise == impossible) return premise;
  const NodeId node = graph_.add_node(Node::Kind::all);
  graph_.require(Family::knowledge, node, premise);
  exponents_.add_raising(node, rule);
  return node;
}

Support CausalFormula::support_by(const DerivationRule& rule, NodeId premise) {
  if (rule.own != no_term && rule.equation == always) return {values_.own(rule.own), premise};
  if (rule.equation == always || premise == impossible) return {graph_.lit(premise), premise};
  const Lit chosen = graph_.fresh();
  if (rule.own != no_term) graph_.add(Family::knowledge, {~chosen, values_.own(rule.own)});
  graph_.add(Family::knowledge, {~chosen, graph_.lit(premise)});
  values_.require(Family::knowledge, chosen, rule.equation);
  return {chosen, premise};
}

void CausalFormula::define_by_rules(NodeId node, const DerivationRules& rules, TermId term) {
  if (rules.size() == 1 && is_unconditional(rules[0]) && !raises(rules[0])) {
    graph_[node].kind = Node::Kind::all;
    for (const NodeId premise : premises_of(rules[0], term)) graph_.require(Family::knowledge, node, premise);
    return;
  }
  std::vector<Support> supports =
      mapped(rules, [&](const DerivationRule& rule) { return support_by(rule, by_rule(rule, term)); });
  graph_.support(Family::knowledge, node, std::move(supports));
}

void CausalFormula::define_synthesised_variable(NodeId node, TermId variable) {
  std::vector<Support> supports{{values_.own(variable), given}};
  const TermList& candidates = closure_.candidates.of(variable);
  for (std::size_t position = 0; position < candidates.size(); ++position) {
    const Support support{values_.is(variable, position), synthesised(candidates[position])};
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

// The node for having a factor other than by drawing it, or an equal term, out of sums. It is this node that
// makes the factor a generator. A factor that is drawn from sums is in their span already, so nothing is
// lost, and the solver is spared all the cycles in which factors justify each other.
NodeId CausalFormula::without_sums(const DerivationRules& rules, TermId term) {
  std::vector<Support> supports;
  for (const DerivationRule& rule : rules) {
    if (rule.by_sums) continue;
    const bool is_same = !raises(rule) && (rule.analysed == term || rule.equation != always);
    if (!is_same || !closure_.rules.sums.is_factor(rule.analysed) || terms_.op(rule.analysed) == Op::inv) {
      supports.push_back(support_by(rule, by_rule(rule, term)));
      continue;
    }
    if (!analysed_without_sums_.contains(rule.analysed)) {
      analysed_without_sums_[rule.analysed] = analysed(rule.analysed);  // stands in while it is worked out
      const NodeId node = without_sums(closure_.derivations.to_analyse(rule.analysed), rule.analysed);
      analysed_without_sums_[rule.analysed] = node;
    }
    supports.push_back(support_by(rule, analysed_without_sums_.at(rule.analysed)));
  }
  std::erase_if(supports, [](Support support) { return support.lit == falsity; });
  if (supports.empty()) return impossible;
  return graph_.supported_by(Family::knowledge, std::move(supports));
}

void CausalFormula::open_sums() {
  Sums& sums = sums_.emplace(analysis_, values_, graph_);
  for (const TermId sum : closure_.rules.sums.analysed)
    sums.add_source(sum, {graph_.lit(analysed(sum)), analysed(sum)});
  for (const EquationId equation : closure_.rules.sums.linear_equations)
    sums.add_source(analysis_.equations[equation].left, {values_.equal(equation), given});
  for (const TermId factor : closure_.rules.sums.factors) {
    // A variable that is no atom of the intruder's is known through the constant that it equals.
    if (theory_.is_atomic_variable(factor)) {
      sums.add_factor(factor, {values_.own(factor), given});
      continue;
    }
    const NodeId node = closure_.derivations.is_public(factor)
                            ? given
                            : without_sums(closure_.derivations.to_synthesise(factor), factor);
    sums.add_factor(factor, {graph_.lit(node), node});
  }
}

}  // namespace sate::causal
