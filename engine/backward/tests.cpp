#include "engine/backward/tests.hpp"

#include "symbolic/unification/matching.hpp"

namespace sate::backward {

// Whether some values of the pattern's universal variables make it the term, whatever values the others get.
bool TestRules::must_match(TermId pattern, TermId term) {
  if (!scenario_.has_universal(terms_, pattern) && !scenario_.has_universal(terms_, term))
    return bindings_.are_same(pattern, term);
  const auto frozen = [&](TermId whole) {
    return theory_.rebuilt(bindings_.instance(whole), [&](TermId leaf) {
      return terms_.is_variable(leaf) && !scenario_.universal.contains(leaf) ? theory_.own_atom(leaf) : leaf;
    });
  };
  return run_.grounds.show([&] {
    const Match match = Matcher(run_.full_theory, budget_).match(frozen(pattern), frozen(term));
    if (match == Match::undecided) run_.is_relaxed = true;
    return match == Match::yes;
  });
}

// Some event adds the fact before the test. A query was made for one fact of an original instance, and by
// symmetry that is the one that it finds.
Status TestRules::examine(const Presence& flaw, Repairs& repairs) {
  for (const Effect added : facts_.additions(flaw.term)) {
    if (flaw.subject != no_term && !control_.is_original(added, flaw.subject)) continue;
    if (added.event == flaw.tester || bindings_.clash(flaw.term, added.term) ||
        !control_.may_join(added.event))
      continue;
    repairs.add([this, flaw, added] {
      control_.include(added.event);
      run_.put_before(added.event, flaw.tester);
      run_.equate(flaw.term, added.term);
      run_.watch(Persistence{flaw.term, flaw.tester, added.event});
    });
  }
  return Status::open;
}

// The deletion comes before the fact is added, or after it is tested.
Status TestRules::examine(const Persistence& flaw, Repairs& repairs) {
  if (!bindings_.are_same(flaw.term, flaw.deleted)) return Status::idle;
  if (flaw.adder != nothing) repairs.add([this, flaw] { run_.put_before(flaw.deleter, flaw.adder); });
  repairs.add([this, flaw] { run_.put_before(flaw.tester, flaw.deleter); });
  return Status::open;
}

// The forbidden fact is added only after the test, or some event deletes it in between.
Status TestRules::examine(const Absence& flaw, Repairs& repairs) {
  if (!must_match(flaw.term, flaw.added)) return Status::idle;
  if (flaw.adder != nothing && !run_.order.precedes(flaw.adder, flaw.tester))
    repairs.add([this, flaw] { run_.put_before(flaw.tester, flaw.adder); });
  for (const Effect deleted : facts_.deletions(flaw.added)) {
    if (deleted.event == flaw.tester || deleted.event == flaw.adder ||
        bindings_.clash(flaw.added, deleted.term) || !control_.may_join(deleted.event))
      continue;
    repairs.add([this, flaw, deleted] {
      control_.include(deleted.event);
      run_.put_before(flaw.adder, deleted.event);
      run_.put_before(deleted.event, flaw.tester);
      run_.equate(flaw.added, deleted.term);
    });
  }
  return Status::open;
}

// Completes the offer to facts of the partial run that make the justification hold, if there are such.
bool TestRules::justifies(const Justification& justification, Offer& offer) {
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
    return std::ranges::any_of(run_.added_by(event.subject), [&](TermId fact) {
      if (terms_.head(fact) != terms_.head(pattern)) return false;
      const std::size_t bound = offer.values.size();
      offer.facts.push_back({event.subject, fact});
      if (run_.grounds.show([&] {
            run_.grounds.reason |= event.reason;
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
bool TestRules::is_in_order(const Justification& justification, Offer& offer) {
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
      return position_of(run_.added_by(earlier), first) >= position_of(run_.added_by(earlier), second);
    return later == nothing || (earlier != nothing && run_.order.precedes(later, earlier));
  };
  return !justification.reuses_a_fact(mapped(offer.facts, &symbolic::Effect::term)) &&
         std::ranges::all_of(justification.memberships, holds) &&
         std::ranges::none_of(justification.order, is_reversed);
}

// Let Bob's claim be justified if Alice has sent a message before he received it. Once the run has both
// events with the same values, no further event or value can spoil that. The only repair is to put the
// receiving first.
Status TestRules::examine(const Unjustified& flaw, Repairs& repairs) {
  const Justification& justification = scenario_.events[flaw.query].guard.unless[flaw.justification];
  Offer offer;
  if (!justifies(justification, offer)) return Status::idle;
  for (const auto [first, second] : justification.order) {
    const EventId earlier = offer.facts[first].event;
    const EventId later = offer.facts[second].event;
    if (earlier == later || earlier == nothing || run_.order.precedes(earlier, later)) continue;
    repairs.add([this, flaw, earlier, later] {
      run_.put_before(/*earlier=*/later, /*later=*/earlier);
      run_.add(flaw);
    });
  }
  return Status::open;
}

}  // namespace sate::backward
