// The two orders as clauses, for a search that goes on meeting cycles: reasons come before what they justify,
// and a variable's value is made from those inside it.
#include "encodings/causal/checks/acyclicity.hpp"
#include "encodings/causal/formula.hpp"

namespace sate::causal {
namespace {

void order_reasons(Graph& graph, const Budget& budget) {
  Acyclicity order(graph, budget);
  for (NodeId id = 0; id < graph.size(); ++id)
    for (const Support support : graph[id].supports) order.allow(support.premise, id);
  if (!order.plan()) return;
  graph.order_supports(Family::lemmas,
                       [&](NodeId premise, NodeId node) { return order.path(premise, node); });
  order.write();
}

void order_values(ScenarioAnalysis& analysis, Values& values, Graph& graph, const Budget& budget) {
  struct Containment {
    std::uint32_t inner = 0;
    std::uint32_t outer = 0;
    Lit chosen;
  };
  IdMap<TermId, std::uint32_t> numbers;
  const auto number = [&](TermId variable) {
    return numbers.try_emplace(variable, numbers.size()).first->second;
  };
  std::vector<Containment> containments;
  const auto add_containments = [&](TermId variable, TermId value, Lit chosen) {
    for (const TermId inner : variables_of(analysis.theory.terms, {value}))
      if (analysis.theory.is_stuck_in(inner, value))
        containments.push_back({number(inner), number(variable), chosen});
  };
  for (const Values::Choice choice : values.choices) {
    const TermList& candidates = analysis.closure.candidates.of(choice.variable);
    for (std::size_t position = 0; position < candidates.size(); ++position)
      add_containments(choice.variable, candidates[position], values.is(choice.variable, position));
  }
  for (const Values::Assertion& vanishes : values.zero_sums)
    for (const auto [variable, value] : analysis.variants.definitions_in(vanishes.left))
      add_containments(variable, value, vanishes.lit);
  Acyclicity order(graph, budget);
  for (const Containment& containment : containments) order.allow(containment.inner, containment.outer);
  if (!order.plan()) return;
  for (const Containment& containment : containments)
    graph.add(Family::lemmas, {~containment.chosen, order.path(containment.inner, containment.outer)});
  order.write();
}

}  // namespace

void CausalFormula::forbid_cycles() {
  order_reasons(graph_, budget_);
  order_values(analysis_, values_, graph_, budget_);
}

}  // namespace sate::causal
