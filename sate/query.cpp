#include "sate/query.hpp"

#include <algorithm>
#include <utility>

#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace {

// The justification that holds if both do.
Justification conjunction(Justification first, const Justification& second) {
  const std::size_t shift = first.events.size();
  append_all(first.events, second.events);
  append_all(first.memberships, second.memberships);
  for (const auto [earlier, later] : second.order) first.order.push_back({earlier + shift, later + shift});
  for (const std::size_t event : second.injective) first.injective.push_back(event + shift);
  return first;
}

// The state with one more copy of the query, which has variables of its own.
AttackState with_another_occurrence(Terms& terms, AttackState state, const Query& query) {
  Guard copy = query.premises;
  copy.unless = query.alternatives;
  ++state.occurrences;
  for_each_guard_term(copy, [&](TermId& term) {
    Substitution names;
    for (const TermId old : variables_of(terms, {term}))
      names.bind(old,
                 terms.variable(formatted("{}#{}#", terms.name(old), state.occurrences), terms.type(old)));
    term = names.apply(terms, term);
  });
  Guard& guard = state.guard;
  for (std::size_t event = 0; event < guard.present.size(); event += copy.present.size())
    copy.unequal.push_back({terms.args(guard.present[event]).back(), terms.args(copy.present[0]).back()});
  for (const auto list : {&Guard::known, &Guard::present, &Guard::absent})
    append_all(guard.*list, copy.*list);
  for (const auto list : {&Guard::equal, &Guard::unequal}) append_all(guard.*list, copy.*list);
  for (const Justification& earlier : std::exchange(guard.unless, {}))
    for (const Justification& added : copy.unless) guard.unless.push_back(conjunction(earlier, added));
  state.violation = {
      formatted("{{0}} is one of {} events that cannot each have a partner of their own", state.occurrences),
      {guard.present[0]}};
  return state;
}

void add_other_instance(Terms& terms, Guard& guard, TermId other) {
  const TermId id = terms.args(guard.present.at(0)).back();
  Substitution replay;
  replay.bind(id, other);
  guard.present.insert(guard.present.begin() + 1, replay.apply(terms, guard.present[0]));
  guard.unequal.insert(guard.unequal.begin(), {id, other});
}

void add_attack_states(Terms& terms, const Query& query, std::vector<AttackState>& states) {
  const auto always_holds = [](const Justification& one) {
    return one.events.empty() && one.memberships.empty();
  };
  if (std::ranges::any_of(query.alternatives, always_holds)) return;
  const bool is_injective = std::ranges::any_of(
      query.alternatives, [](const Justification& one) { return !one.injective.empty(); });
  Guard& guard = states.emplace_back(AttackState{query.name, query.premises, query.violation}).guard;
  if (query.other_instance != no_term) add_other_instance(terms, guard, query.other_instance);
  for (const Justification& alternative : query.alternatives) {
    // AVISPA writes a missing witness as a negated fact, and IF and the step encodings know only that form.
    const bool is_witness =
        alternative.events.size() == 1 && terms.head(alternative.events[0]) == sym::witness;
    if (is_witness && alternative.memberships.empty() && !is_injective)
      guard.absent.push_back(alternative.events[0]);
    else
      guard.unless.push_back(alternative);
  }
  if (!is_injective) return;
  if (guard.present.empty() || terms.args(guard.present[0]).empty() || query.other_instance != no_term)
    throw InternalError("an injective query needs an event that ends in a fresh value");
  while (states.back().occurrences < most_occurrences)
    states.push_back(with_another_occurrence(terms, states.back(), query));
}

}  // namespace

void compile_queries(Terms& terms, Goal& goal) {
  goal.attacks.clear();
  for (const Query& query : goal.queries) add_attack_states(terms, query, goal.attacks);
  goal.premise.reset();
  if (goal.kind == Goal::Kind::other || goal.queries.empty()) return;
  goal.premise = goal.queries[0].premises;
  goal.premise->known.clear();
}

}  // namespace sate
