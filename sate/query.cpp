#include "sate/query.hpp"

#include <algorithm>
#include <span>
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

bool is_injective(const Query& query) {
  return std::ranges::any_of(query.alternatives,
                             [](const Justification& one) { return !one.injective.empty(); });
}

// The last arguments of the `counted` facts from `first` on, as one term.
TermId occurrence_at(Terms& terms, const Guard& guard, std::size_t first, std::size_t counted) {
  const TermId own = terms.args(guard.present[first]).back();
  return counted == 1 ? own
                      : terms.make(sym::pair, {own, occurrence_at(terms, guard, first + 1, counted - 1)});
}

// The alternatives for an occurrence that need not be the latest in the run. If its only premise is an event,
// then its injective events have come before that one, unless they may be that one.
std::vector<Justification> in_time(const Terms& terms, const Query& query) {
  std::vector<Justification> alternatives = query.alternatives;
  if (query.premises.present.size() > 1 || !query.premises.known.empty()) return alternatives;
  const TermId occurrence = query.premises.present[0];
  for (Justification& alternative : alternatives) {
    for (const std::size_t event : alternative.injective)
      if (terms.head(alternative.events[event]) != terms.head(occurrence))
        alternative.order.push_back({event, alternative.events.size()});
    if (!alternative.injective.empty()) alternative.events.push_back(occurrence);
  }
  return alternatives;
}

// The state with one more copy of the query, which has variables of its own.
AttackState with_another_occurrence(Terms& terms, AttackState state, const Query& query,
                                    bool asks_for_order) {
  Guard copy = query.premises;
  copy.unless = asks_for_order ? in_time(terms, query) : query.alternatives;
  ++state.occurrences;
  for_each_guard_term(copy, [&](TermId& term) {
    Substitution names;
    for (const TermId old : variables_of(terms, {term}))
      names.bind(old,
                 terms.variable(formatted("{}#{}#", terms.name(old), state.occurrences), terms.type(old)));
    term = names.apply(terms, term);
  });
  Guard& guard = state.guard;
  const std::size_t facts_of_one = guard.present.size() / (state.occurrences - 1);
  for (std::size_t first = 0; first < guard.present.size(); first += facts_of_one)
    copy.unequal.push_back(
        {occurrence_at(terms, guard, first, state.counted), occurrence_at(terms, copy, 0, query.counted)});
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

bool always_holds(const Query& query) {
  return std::ranges::any_of(query.alternatives, [](const Justification& one) {
    return one.events.empty() && one.memberships.empty();
  });
}

AttackState with_one_occurrence(Terms& terms, const Query& query) {
  AttackState state{query.name, query.premises, query.violation, 1, query.counted};
  Guard& guard = state.guard;
  if (query.other_instance != no_term) add_other_instance(terms, guard, query.other_instance);
  for (const Justification& alternative : query.alternatives) {
    // AVISPA writes a missing witness as a negated fact, and IF and the step encodings know only that form.
    const bool is_witness =
        alternative.events.size() == 1 && terms.head(alternative.events[0]) == sym::witness;
    if (is_witness && alternative.memberships.empty() && !is_injective(query))
      guard.absent.push_back(alternative.events[0]);
    else
      guard.unless.push_back(alternative);
  }
  return state;
}

// `earlier` has the goal's injective queries before this one. Where these are many, occurrences_covered() is
// 1 anyway, so leaving out some of their pairs claims nothing.
void add_injective_states(Terms& terms, const Query& query, const std::vector<const Query*>& earlier,
                          Goal& goal) {
  std::vector<AttackState>& states = goal.attacks;
  const bool asks_for_order = occurrences_covered(goal) == 1;
  constexpr std::size_t most_paired = 8;
  const auto ends_in_a_value = [&](TermId fact) { return !terms.args(fact).empty(); };
  const std::vector<TermId>& facts = query.premises.present;
  if (facts.size() < query.counted ||
      !std::ranges::all_of(std::span(facts).first(query.counted), ends_in_a_value) ||
      query.other_instance != no_term)
    throw InternalError("an injective query needs an event that ends in a fresh value");
  while (states.back().occurrences < most_occurrences)
    states.push_back(with_another_occurrence(terms, states.back(), query, asks_for_order));
  if (earlier.size() >= most_paired) return;
  for (const Query* other : earlier)
    states.push_back(with_another_occurrence(terms, with_one_occurrence(terms, *other), query, false));
}

}  // namespace

std::size_t occurrences_covered(const Goal& goal) {
  const Query& first = goal.queries.at(0);
  const bool is_plain = goal.queries.size() == 1 && first.counted == 1 && first.alternatives.size() == 1 &&
                        first.alternatives[0].events.size() == 1 && first.alternatives[0].memberships.empty();
  return is_plain ? most_occurrences : 1;
}

std::vector<TermId> counted_events(const Goal& goal) {
  std::vector<TermId> events;
  for (const Query& query : goal.queries)
    for (std::size_t event = 0; event < query.counted && is_injective(query) && !always_holds(query); ++event)
      events.push_back(query.premises.present[event]);
  return events;
}

void compile_queries(Terms& terms, Goal& goal) {
  goal.attacks.clear();
  std::vector<const Query*> injective;
  for (const Query& query : goal.queries) {
    if (always_holds(query)) continue;
    goal.attacks.push_back(with_one_occurrence(terms, query));
    if (!is_injective(query)) continue;
    add_injective_states(terms, query, injective, goal);
    injective.push_back(&query);
  }
  goal.premise.reset();
  if (goal.kind == Goal::Kind::other || goal.queries.empty()) return;
  goal.premise = goal.queries[0].premises;
  goal.premise->known.clear();
}

}  // namespace sate
