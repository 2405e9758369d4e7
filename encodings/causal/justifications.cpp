// Correspondences. A query says that no justification holds, so for each way to choose an adder a1 .. an for
// the justification's events:
//
//   exec(query) and exec(a1) ... exec(an)  ->  some argument differs from what the justification asks,
//                                              or two of the adders are in the wrong order,
//                                              or an element differs from all the members of its list
//
// The justification's own variables take the arguments of the first fact that has them, so none is left. Ways
// whose arguments clash need no clause, which keeps the events of one role instance together. Nor do
// those that take one fact for two injective events.
//
// A claim about n roles with c copies each still has c^n choices. If there are too many, the clauses that are
// left become lemmas: each model is searched for a choice among its own events that has no clause yet. A
// model without one satisfies all the clauses, written or not, since each of the others has an adder that
// does not happen.
#include "encodings/causal/formula.hpp"

namespace sate::causal {

// A choice of facts for the first events of a justification.
struct CausalFormula::Offer {
  std::vector<Effect> facts;
  Substitution values;
  Clause escapes;  // each of these literals makes the choice fail
};

void CausalFormula::refute(EventId query, const Justification& justification) {
  std::size_t tries_left = 1'000;
  Refutation refutation{query, &justification};
  if (!refute(refutation, {.escapes = {~graph_.lit(event(query))}}, nullptr, tries_left))
    unfinished_.push_back(std::move(refutation));
}

bool CausalFormula::happens(EventId id, const Assignment& model) const {
  return id == nothing || (event_nodes_[id] != nothing && model(graph_.lit(event_nodes_[id])));
}

// Returns false if the model needed further clauses.
bool CausalFormula::refutes_the_rest(const Assignment& model) {
  bool is_complete = true;
  for (Refutation& refutation : unfinished_) {
    if (!happens(refutation.query, model)) continue;
    const std::size_t written = refutation.written.size();
    std::size_t tries_left = SIZE_MAX;
    refute(refutation, {.escapes = {~graph_.lit(event(refutation.query))}}, &model, tries_left);
    is_complete = is_complete && refutation.written.size() == written;
  }
  return is_complete;
}

// Writes the clauses of all choices that extend the offer; with a model, only of those among its events.
// Returns false if the tries did not suffice.
bool CausalFormula::refute(Refutation& refutation, const Offer& offer, const Assignment* model,
                           std::size_t& tries_left) {
  budget_.poll();
  if (tries_left-- == 0) return false;
  const Justification& justification = *refutation.justification;
  if (offer.facts.size() == justification.events.size()) {
    const auto key = [](Effect fact) { return key_of(fact.event, fact.term); };
    if (refutation.written.insert(mapped(offer.facts, key)).second) add_refutation(justification, offer);
    return true;
  }
  const TermId pattern = justification.events[offer.facts.size()];
  for (const Effect added : closure_.facts.additions(pattern)) {
    if (model != nullptr && !happens(added.event, *model)) continue;
    Offer longer = offer;
    if (!compare(pattern, added.term, longer)) continue;
    longer.facts.push_back(added);
    if (!refute(refutation, longer, model, tries_left)) return false;
  }
  return true;
}

// Returns false if the fact is never what the pattern asks for.
bool CausalFormula::compare(TermId pattern, TermId fact, Offer& offer) {
  if (terms_.args(pattern).size() != terms_.args(fact).size()) return false;
  std::vector<Comparison> compared;
  for (std::size_t position = 0; position < terms_.args(pattern).size(); ++position) {
    const TermId wanted = offer.values.apply(terms_, terms_.arg(pattern, position));
    const TermId given_term = terms_.arg(fact, position);
    if (scenario_.universal.contains(wanted))
      offer.values.bind(wanted, given_term);
    else if (theory_.clash(wanted, given_term))
      return false;
    else
      compared.push_back({wanted, given_term});
  }
  for (const auto [left, right] : compared) add_once(offer.escapes, values_.apart(left, right));
  return true;
}

void CausalFormula::add_refutation(const Justification& justification, Offer offer) {
  if (justification.reuses_a_fact(mapped(offer.facts, &Effect::term))) return;
  for (const Effect& fact : offer.facts) add_once(offer.escapes, ~graph_.lit(event(fact.event)));
  for (const auto [first, second] : justification.order) {
    const Effect earlier = offer.facts[first];
    const Effect later = offer.facts[second];
    if (earlier.event != later.event) {
      offer.escapes.push_back(before(later.event, earlier.event));
      continue;
    }
    const TermList& adds = earlier.event == nothing ? scenario_.facts : scenario_.events[earlier.event].adds;
    if (position_of(adds, earlier.term) >= position_of(adds, later.term)) return;
  }
  const auto value = [&](TermId term) { return offer.values.apply(terms_, term); };
  for (const auto& [element, members] : justification.memberships) {
    const Lit outside = offer.escapes.emplace_back(graph_.fresh());
    for (const TermId member : members)
      graph_.add(Family::facts, {~outside, values_.apart(value(element), value(member))});
  }
  graph_.add(Family::facts, offer.escapes);
}

}  // namespace sate::causal
