// Shared facts and negated tests. A variable that gets no value ends up as an atom that differs from all
// else. So two terms count as equal only once the bindings have made them the same, and until then a negated
// test or a deletion is no threat.
#include "engine/backward/refiner.hpp"
#include "symbolic/unification/matching.hpp"

namespace sate::backward {

// Whether some values of the pattern's universal variables make it the term, whatever values the others get.
bool Refiner::must_match(TermId pattern, TermId term) {
  if (!scenario_.has_universal(terms_, pattern) && !scenario_.has_universal(terms_, term))
    return bindings_.are_same(pattern, term);
  const auto frozen = [&](TermId whole) {
    return theory_.rebuilt(bindings_.instance(whole), [&](TermId leaf) {
      return terms_.is_variable(leaf) && !scenario_.universal.contains(leaf) ? theory_.own_atom(leaf) : leaf;
    });
  };
  return grounds_.show([&] {
    const Match match = Matcher(full_theory_, budget_).match(frozen(pattern), frozen(term));
    if (match == Match::undecided) run_.is_relaxed = true;
    return match == Match::yes;
  });
}

// A test is paired with each fact that an event adds or deletes, by whichever of the two comes later.
void Refiner::add_tests(EventId id) {
  const Reason included = grounds_.reason;
  for (const Flaw& test : run_.watches) {
    grounds_.reason = included | test.reason;
    pair_up(test, id);
  }
  grounds_.reason = included;
  const Guard& guard = scenario_.events[id].guard;
  for (const auto& [left, right] : guard.unequal)
    run_.add({.kind = Flaw::Kind::difference, .term = left, .other = right});
  for (const TermId fact : guard.absent) watch({.kind = Flaw::Kind::absence, .term = fact, .point = id});
  for (std::uint32_t number = 0; number < guard.present.size(); ++number)
    run_.add({.kind = Flaw::Kind::presence, .term = guard.present[number], .point = id, .number = number});
  for (std::uint32_t number = 0; number < guard.unless.size(); ++number)
    run_.add({.kind = Flaw::Kind::justification, .point = id, .number = number});
}

void Refiner::watch(Flaw test) {
  run_.state(Statement::watch, test);
  const PartialRun::Consequences consequences(run_);
  test.reason = grounds_.reason;
  run_.watches.push_back(test);
  if (test.kind == Flaw::Kind::absence) pair_up(test, nothing);
  for (const auto& [id, reason] : run_.events) {
    grounds_.reason = test.reason | reason;
    pair_up(test, id);
  }
  grounds_.reason = test.reason;
}

// An event tests before it deletes, and deletes before it adds.
void Refiner::pair_up(const Flaw& test, EventId id) {
  const bool is_absence = test.kind == Flaw::Kind::absence;
  if (id == test.point || (!is_absence && id == test.from)) return;
  for (const TermId fact : is_absence ? added_by(id) : scenario_.events[id].deletes) {
    if (full_theory_.clash(test.term, fact)) continue;
    Flaw threat = test;
    threat.other = fact;
    (is_absence ? threat.from : threat.number) = id;
    run_.add(threat);
  }
}

// A query was made for one fact of an original instance, and by symmetry that is the one that it finds.
Status Refiner::find_fact(const Flaw& flaw, Repairs& repairs) {
  const TermId subject = flaw.number == 0 ? scenario_.events[flaw.point].subject : no_term;
  for (const auto& [adder, fact] : additions_[terms_.head(flaw.term)]) {
    if (subject != no_term && !is_original_adder(adder, fact, subject)) continue;
    if (adder == flaw.point || bindings_.clash(flaw.term, fact) || !may_join(adder)) continue;
    repairs.add([this, flaw, adder = adder, fact = fact] {
      include(adder);
      run_.put_before(adder, flaw.point);
      run_.equate(flaw.term, fact);
      watch({.kind = Flaw::Kind::persistence, .term = flaw.term, .point = flaw.point, .from = adder});
    });
  }
  return Status::open;
}

Status Refiner::protect(const Flaw& flaw, Repairs& repairs) {
  if (!bindings_.are_same(flaw.term, flaw.other)) return Status::idle;
  if (flaw.from != nothing) repairs.add([this, flaw] { run_.put_before(flaw.number, flaw.from); });
  repairs.add([this, flaw] { run_.put_before(flaw.point, flaw.number); });
  return Status::open;
}

Status Refiner::keep_absent(const Flaw& flaw, Repairs& repairs) {
  if (!must_match(flaw.term, flaw.other)) return Status::idle;
  if (flaw.from != nothing && !run_.order.precedes(flaw.from, flaw.point))
    repairs.add([this, flaw] { run_.put_before(flaw.point, flaw.from); });
  for (const auto& [deleter, fact] : deletions_[terms_.head(flaw.other)]) {
    if (deleter == flaw.point || deleter == flaw.from || bindings_.clash(flaw.other, fact) ||
        !may_join(deleter))
      continue;
    repairs.add([this, flaw, deleter = deleter, fact = fact] {
      include(deleter);
      run_.put_before(flaw.from, deleter);
      run_.put_before(deleter, flaw.point);
      run_.equate(flaw.other, fact);
    });
  }
  return Status::open;
}

// A choice of facts for the first events of a justification, each with the event that adds it.
struct Refiner::Offer {
  std::vector<std::pair<EventId, TermId>> facts;
  Substitution values;
};

// Completes the offer to facts of the partial run that make the justification hold, if there are such.
bool Refiner::justifies(const Justification& justification, Offer& offer) {
  budget_.poll();
  if (offer.facts.size() == justification.events.size()) return is_in_order(justification, offer);
  const TermId pattern = justification.events[offer.facts.size()];
  const auto fits = [&](TermId written, TermId given) {
    const TermId wanted = offer.values.apply(terms_, written);
    if (!scenario_.universal.contains(wanted)) return bindings_.are_same(theory_.normal(wanted), given);
    offer.values.bind(wanted, given);
    return true;
  };
  const auto is_offered_by = [&](const PartialRun::Record& event) {
    return std::ranges::any_of(added_by(event.subject), [&](TermId fact) {
      if (terms_.head(fact) != terms_.head(pattern)) return false;
      const std::size_t bound = offer.values.size();
      offer.facts.emplace_back(event.subject, fact);
      if (grounds_.show([&] {
            grounds_.reason |= event.reason;
            return std::ranges::equal(terms_.args(pattern), terms_.args(fact), fits) &&
                   justifies(justification, offer);
          }))
        return true;
      offer.facts.pop_back();
      offer.values.truncate(bound);
      return false;
    });
  };
  return is_offered_by({nothing, {}}) || std::ranges::any_of(run_.events, is_offered_by);
}

// Whether the memberships hold, and the events may still be in the order that the justification asks for.
bool Refiner::is_in_order(const Justification& justification, Offer& offer) {
  const auto value = [&](TermId term) { return theory_.normal(offer.values.apply(terms_, term)); };
  const auto holds = [&](const Justification::Membership& membership) {
    return std::ranges::any_of(membership.members, [&](TermId member) {
      return bindings_.are_same(value(membership.element), value(member));
    });
  };
  const auto is_reversed = [&](Justification::Precedence precedence) {
    const auto [earlier, first] = offer.facts[precedence.earlier];
    const auto [later, second] = offer.facts[precedence.later];
    if (earlier == later)
      return position_of(added_by(earlier), first) >= position_of(added_by(earlier), second);
    return later == nothing || (earlier != nothing && run_.order.precedes(later, earlier));
  };
  return std::ranges::all_of(justification.memberships, holds) &&
         std::ranges::none_of(justification.order, is_reversed);
}

// Facts that would justify the claim can only be spoilt by putting two of them in the wrong order.
Status Refiner::refute(const Flaw& flaw, Repairs& repairs) {
  const Justification& justification = scenario_.events[flaw.point].guard.unless[flaw.number];
  Offer offer;
  if (!justifies(justification, offer)) return Status::idle;
  for (const auto [first, second] : justification.order) {
    const EventId earlier = offer.facts[first].first;
    const EventId later = offer.facts[second].first;
    if (earlier == later || earlier == nothing || run_.order.precedes(earlier, later)) continue;
    repairs.add([this, flaw, earlier, later] {
      run_.put_before(/*earlier=*/later, /*later=*/earlier);
      run_.add(flaw);
    });
  }
  return Status::open;
}

}  // namespace sate::backward
