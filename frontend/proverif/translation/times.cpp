#include "frontend/proverif/translation/times.hpp"

#include <algorithm>
#include <set>

#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate::proverif {
namespace {

bool are_of_one_kind(const Formula& one, const Formula& other) {
  return one.kind == other.kind &&
         (one.kind == Formula::Kind::event ? one.terms[0].id == other.terms[0].id : one.time == other.time);
}

}  // namespace

void Times::choose_observations(const std::vector<Conjunction>& alternatives) {
  std::set<VariableId> compared;
  for (const Conjunction& alternative : alternatives)
    for (const Formula& comparison : alternative.comparisons)
      if (comparison.kind > Formula::Kind::unequal) collect_variables(comparison, compared);
  for (const Formula& premise : premises_) {
    if (premise.kind != Formula::Kind::attacker) continue;
    if (premise.time && compared.contains(*premise.time) &&
        std::ranges::count(premises_, premise.time, &Formula::time) == 1)
      observe(premise, any_phase);
    else if (!premise.time && has_early_phase(premise))
      observe(premise, premise.phase.value_or(0));
  }
}

// Queries share their observers, but each premise of one query needs its own.
void Times::observe(const Formula& premise, unsigned phase) {
  const auto is_free = [&](const Watch::Observer& observer) {
    return observer.phase == phase &&
           !contains(mapped(observations_, [](const auto& entry) { return entry.second; }), observer.event);
  };
  if (std::ranges::none_of(watch_.observers, is_free))
    watch_.observers.push_back({terms_.symbol(formatted("observed#{}", watch_.observers.size())), phase});
  observations_[&premise] = std::ranges::find_if(watch_.observers, is_free)->event;
}

bool Times::has_early_phase(const Formula& premise) const {
  return premises_.size() > 1 && premise.phase.value_or(any_phase) < program_.last_phase;
}

// An alternative has copies of the premises, which it knows by their times.
std::optional<Symbol> Times::observation_of(const Formula& fact) const {
  for (const auto& [premise, event] : observations_)
    if (premise == &fact || (fact.kind == premise->kind && fact.time && fact.time == premise->time))
      return event;
  return std::nullopt;
}

std::size_t Times::fact_at(VariableId time, Conjunction& alternative) const {
  const auto has_it = [&](const Formula& fact) { return fact.time == time; };
  if (const auto own = std::ranges::find_if(alternative.facts, has_it); own != alternative.facts.end())
    return static_cast<std::size_t>(own - alternative.facts.begin());
  const auto premise = std::ranges::find_if(premises_, has_it);
  if (premise == premises_.end()) refuse("it compares the time of no fact");
  alternative.facts.emplace_back(*premise).is_injective = false;
  return alternative.facts.size() - 1;
}

// The event must be told from its other occurrences. If it comes later in an order, it does most harm when it
// is early, and so must not be put off.
void Times::watch(const Formula& fact, bool comes_later) {
  if (comes_later && observation_of(fact)) return;
  if (fact.kind != Formula::Kind::event) refuse("it compares the time of something that is no event");
  Watch::Event& watched = watch_.events[fact.terms[0].id];
  watched.counts = true;
  watched.is_premise = watched.is_premise || comes_later;
}

// Returns whether the comparison has done its work. An event of a conclusion comes no later than a lone
// premise anyway, so that needs no order.
bool Times::take(const Formula& comparison, Conjunction& alternative) {
  const Tree& left = comparison.terms[0];
  if (left.kind != Tree::Kind::variable || program_.variables[left.id].type != time_type) return false;
  const VariableId second = comparison.terms[1].id;
  if (comparison.kind <= Formula::Kind::unequal) {
    Conjunction named;
    for (const VariableId time : {left.id, second}) fact_at(time, named);
    for (const Formula& premise : named.facts) watch(premise, false);
    return false;
  }
  const std::size_t earlier = fact_at(left.id, alternative);
  const Formula& lone = premises_.front();
  if (premises_.size() > 1 || lone.time != second || are_of_one_kind(lone, alternative.facts[earlier]) ||
      alternative.facts[earlier].kind != Formula::Kind::event)
    alternative.order.emplace_back(earlier, fact_at(second, alternative));
  return true;
}

void Times::turn_into_order(Conjunction& alternative) {
  std::vector<std::optional<VariableId>> times = mapped(premises_, &Formula::time);
  for (const Formula& fact : alternative.facts)
    if (fact.time && !add_once(times, fact.time)) refuse("it gives two facts the same time");
  std::erase_if(alternative.comparisons,
                [&](const Formula& comparison) { return take(comparison, alternative); });
  for (const auto& [earlier, later] : alternative.order) {
    if (are_of_one_kind(alternative.facts[earlier], alternative.facts[later]))
      refuse("it orders two events of one kind");
    watch(alternative.facts[earlier], false);
    watch(alternative.facts[later], true);
  }
}

}  // namespace sate::proverif
