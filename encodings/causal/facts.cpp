// Sets and other shared facts.
//
//   in(f) at e      some adder a of an equal fact comes before e, and each deleter of an equal fact comes
//                   before a or after e
//   not in(f) at e  each adder of an equal fact comes after e, or before a deleter of it that is before e
//
// before(a,b) makes a a premise of b, so the order is checked with all other reasons. Nothing comes after a
// query: the run may as well stop there.
#include "encodings/causal/formula.hpp"

namespace sate::causal {

bool CausalFormula::may_follow(EventId first, EventId second) {
  const Event& earlier = scenario_.events[first];
  const Event& later = scenario_.events[second];
  if (earlier.kind != Event::Kind::step) return false;
  if (later.kind != Event::Kind::step || earlier.owner != later.owner) return true;
  if (earlier.follows_fork && later.follows_fork && earlier.rule != later.rule) return true;
  if (!followers_.contains(first)) {
    IdSet<EventId>& followers = followers_[first];
    IdSet<LocationId> seen;
    for (std::vector<EdgeId> open = earlier.edges; !open.empty();) {
      const LocationId reached = scenario_.edges[open.back()].to;
      open.pop_back();
      if (!seen.insert(reached).second) continue;
      for (const EdgeId edge : scenario_.locations[reached].out)
        followers.insert(scenario_.edges[open.emplace_back(edge)].event);
    }
  }
  return followers_.at(first).contains(second);
}

// Both happen, in this order. The initial state, as `nothing`, is before everything.
Lit CausalFormula::before(EventId first, EventId second) {
  if (first == nothing) return truth;
  if (second == nothing || !may_follow(first, second)) return falsity;
  if (const auto entry = before_.find(key_of(first, second)); entry != before_.end()) return entry->second;
  const NodeId earlier = event(first);
  const NodeId later = event(second);
  const Lit lit = graph_.fresh();
  graph_.add(Family::facts, {~lit, graph_.lit(earlier)});
  graph_.add(Family::facts, {~lit, graph_.lit(later)});
  graph_[later].supports.push_back({lit, earlier});
  if (const auto reverse = before_.find(key_of(second, first)); reverse != before_.end())
    graph_.add(Family::facts, {~lit, ~reverse->second});
  return before_[key_of(first, second)] = lit;
}

NodeId CausalFormula::present(EventId reader, TermId fact) {
  std::vector<Support> supports;
  const std::vector<Effect> deletions = closure_.facts.deletions(fact);
  for (const auto [adder, added] : closure_.facts.additions(fact)) {
    const EquationId equation = analysis_.equations.unify(fact, added);
    if (equation == never || (adder != nothing && !may_follow(adder, reader))) continue;
    const Support support{graph_.fresh(), event(adder)};
    graph_.add(Family::facts, {~support.lit, graph_.lit(support.premise)});
    values_.require(Family::facts, support.lit, equation);
    for (const auto [deleter, deleted] : deletions) {
      if (deleter == reader || deleter == adder) continue;
      if (const Lit other = values_.apart(fact, deleted); other != truth)
        graph_.add(Family::facts, {~support.lit, ~graph_.lit(event(deleter)), other, before(deleter, adder),
                                   before(reader, deleter)});
    }
    supports.push_back(support);
  }
  return graph_.supported_by(Family::facts, std::move(supports));
}

void CausalFormula::forbid(EventId reader, TermId fact) {
  const std::vector<Effect> deletions = closure_.facts.deletions(fact);
  for (const auto [adder, added] : closure_.facts.additions(fact)) {
    if (adder != nothing && !may_follow(adder, reader)) continue;
    const Lit other = values_.apart(fact, added);
    if (other == truth) continue;
    Clause harmless{~graph_.lit(event(reader)), ~graph_.lit(event(adder)), other, before(reader, adder)};
    for (const auto [deleter, deleted] : deletions) {
      const EquationId equation = analysis_.equations.unify(added, deleted);
      if (deleter == reader || deleter == adder || equation == never) continue;
      const Lit removed = harmless.emplace_back(graph_.fresh());
      values_.require(Family::facts, removed, equation);
      graph_.add(Family::facts, {~removed, before(adder, deleter)});
      graph_.add(Family::facts, {~removed, before(deleter, reader)});
    }
    graph_.add(Family::facts, harmless);
  }
}

}  // namespace sate::causal
