// A node is made when something refers to it, and its clauses are written later from a list of pending nodes.
// That keeps the recursion shallow, and lets nodes refer to each other in cycles.
#include "encodings/causal/formula.hpp"

#include "encodings/causal/checks/unfounded_sets.hpp"

namespace sate::causal {

CausalFormula::CausalFormula(ScenarioAnalysis& analysis, ClauseSink& sink, const Budget& budget)
    : analysis_(analysis), budget_(budget), graph_(sink) {
  if (scenario_.most_runs) limit_runs(*scenario_.most_runs);
}

NodeId CausalFormula::any_event(const std::vector<EventId>& events) {
  const std::vector<NodeId> nodes = mapped(events, [this](EventId id) { return event(id); });
  define_pending();
  return graph_.any_of(Family::events, nodes);
}

NodeId CausalFormula::any_location(const std::vector<LocationId>& locations) {
  const std::vector<NodeId> nodes = mapped(locations, [this](LocationId id) { return location(id); });
  define_pending();
  return graph_.any_of(Family::events, nodes);
}

NodeId CausalFormula::postponed(Node::Kind kind, Pending::Kind what, std::uint32_t subject) {
  return pending_.emplace_back(Pending{what, graph_.add_node(kind), subject}).node;
}

void CausalFormula::define_pending() {
  while (!pending_.empty() || !pending_sums_.empty()) {
    for (const auto [kind, node, subject] : std::exchange(pending_, {})) {
      budget_.poll();
      const auto term = static_cast<TermId>(subject);
      switch (kind) {
        case Pending::Kind::event: define_event(node, subject); break;
        case Pending::Kind::location: define_location(node, subject); break;
        case Pending::Kind::analysed:
          define_by_rules(node, closure_.derivations.to_analyse(term), term);
          break;
        case Pending::Kind::synthesised:
          if (analysis_.variants.has_candidates(term))
            define_synthesised_variable(node, term);
          else
            define_by_rules(node, closure_.derivations.to_synthesise(term), term);
          break;
      }
    }
    if (pending_sums_.empty()) continue;
    if (!sums_) open_sums();
    for (const NodeId node : std::exchange(pending_sums_, {})) sums_->constrain(node);
  }
  // The relations between new exponents are equations too.
  do values_.define_pending(budget_);
  while (exponents_.catch_up());
}

// A variable that nothing determines may take any value, but not one that is only made later.
bool CausalFormula::guesses_nothing(const std::vector<EventId>& order, Valuation& valuation) {
  TermList made;
  for (const EventId binder : order) {
    for (const TermId variable : scenario_.events[binder].binds) {
      if (!contains(analysis_.statics.undetermined, variable)) continue;
      TermId early = no_term;
      for_each_subterm(terms_, valuation.of(variable), [&](TermId part) {
        if (terms_.origin(part) == Origin::fresh && !contains(made, part)) early = part;
      });
      if (early == no_term) continue;
      Clause lemma = valuation.otherwise(variable);
      lemma.push_back(~graph_.lit(event(binder)));
      for (EventId maker = 0; maker < scenario_.events.size(); ++maker)
        if (contains(scenario_.events[maker].creates, early)) lemma.push_back(before(maker, binder));
      graph_.add(Family::lemmas, lemma);
      return false;
    }
    append_all(made, scenario_.events[binder].creates);
  }
  return true;
}

// The last resort for a model that has failed a check which found no lemma. It keeps the search from looping.
void CausalFormula::exclude(const Assignment& model) {
  Clause other;
  for (Lit lit{1}; lit.code <= graph_.variables(); ++lit.code)
    if (model(lit)) other.push_back(~lit);
  graph_.add(Family::lemmas, other);
  add_once(caveats_, "some values were left out without a proof that they are impossible");
}

std::optional<Solution> CausalFormula::examine(const Assignment& model, NodeId target) {
  if (!transitivity_.check(model)) return std::nullopt;
  const std::uint64_t clauses_before = graph_.clauses();
  Valuation valuation(analysis_, values_, exponents_, graph_, model);
  const bool consistent = valuation.check();
  for (const std::string& caveat : valuation.caveats()) add_once(caveats_, caveat);
  for (const TermId factor : valuation.left_over()) projections_.blame(factor);
  // What fails under impossible values says little, and its lemmas would make the solver try more of them.
  std::optional<std::vector<EventId>> order;
  if (consistent) order = founded_order(graph_, sums_ ? &*sums_ : nullptr, model, target);
  if (order && !guesses_nothing(*order, valuation)) order.reset();
  const bool is_refuted = !order || refutes_the_rest(model);
  define_pending();
  if (!is_refuted) return std::nullopt;
  if (!order && graph_.clauses() == clauses_before) exclude(model);
  if (!order) return std::nullopt;
  Solution solution{std::move(*order), {}};
  for (const EventId id : solution.events) {
    TermList variables;
    for (const auto& [name, value] : scenario_.events[id].values) terms_.collect_variables(value, variables);
    for (const TermId variable : variables) solution.values[variable] = valuation.of(variable);
  }
  return solution;
}

}  // namespace sate::causal
