#include "engine/backward/tests.hpp"

#include "sate/commutativity.hpp"
#include "symbolic/unification/matching.hpp"

namespace sate::backward {
namespace {

// A choice of facts for the first events of a justification, each with the event that adds it.
struct Offer {
  std::vector<Effect> facts;
  Substitution values;
};

// True only if no values of the universal variables make the two equal while the others stay free. The test
// that X differs from enc(M,k) for every M is looked at after each choice, and as a rule X has no value yet.
bool stays_apart(PartialRun& run, TermId left, TermId right) {
  left = run.bindings.resolved(left);
  right = run.bindings.resolved(right);
  const auto is_rigid = [&](TermId term) {
    const Op op = run.terms.op(term);
    return op == Op::constant || op == Op::constructor || op == Op::other ||
           (op == Op::pair && !run.theory.untyped) ||
           (op == Op::variable && !run.scenario.universal.contains(term));
  };
  if (left == right || !is_rigid(left) || !is_rigid(right)) return false;
  return run.terms.args(left).empty() || run.terms.head(left) != run.terms.head(right) ||
         !arguments_agree(run.terms, left, right,
                          [&](TermId one, TermId other) { return !stays_apart(run, one, other); });
}

// Whether some values of the pattern's universal variables make it the term, whatever values the others get.
bool must_match(PartialRun& run, TermId pattern, TermId term) {
  if (!run.scenario.has_universal(run.terms, pattern) && !run.scenario.has_universal(run.terms, term))
    return run.bindings.are_same(pattern, term);
  const auto frozen = [&](TermId whole) {
    return run.theory.rebuilt(run.bindings.instance(whole), [&](TermId leaf) {
      return run.terms.is_variable(leaf) && !run.scenario.universal.contains(leaf) ? run.theory.own_atom(leaf)
                                                                                   : leaf;
    });
  };
  return run.grounds.show([&] {
    if (stays_apart(run, pattern, term)) return false;
    const Match match = Matcher(run.full_theory, run.budget).match(frozen(pattern), frozen(term));
    if (match == Match::undecided) run.is_relaxed = true;
    return match == Match::yes;
  });
}

// Whether the memberships hold, and the events may still be in the order that the justification asks for.
bool is_in_order(PartialRun& run, const Justification& justification, Offer& offer) {
  const auto value = [&](TermId term) { return run.theory.normal(offer.values.apply(run.terms, term)); };
  const auto holds = [&](const Justification::Membership& membership) {
    return std::ranges::any_of(membership.members, [&](TermId member) {
      return run.bindings.are_same(value(membership.element), value(member));
    });
  };
  const auto is_reversed = [&](Justification::Precedence precedence) {
    const auto [earlier, first] = offer.facts[precedence.earlier];
    const auto [later, second] = offer.facts[precedence.later];
    if (earlier == later)
      return position_of(run.added_by(earlier), first) >= position_of(run.added_by(earlier), second);
    return later == nothing || (earlier != nothing && run.order.precedes(later, earlier));
  };
  return !justification.reuses_a_fact(mapped(offer.facts, &symbolic::Effect::term)) &&
         std::ranges::all_of(justification.memberships, holds) &&
         std::ranges::none_of(justification.order, is_reversed);
}

// Completes the offer to facts of the partial run that make the justification hold, if there are such.
bool justifies(PartialRun& run, const Justification& justification, Offer& offer) {
  run.budget.poll();
  if (offer.facts.size() == justification.events.size()) return is_in_order(run, justification, offer);
  const TermId pattern = justification.events[offer.facts.size()];
  const auto fits = [&](TermId written, TermId given) {
    const TermId wanted = offer.values.apply(run.terms, written);
    if (!run.scenario.universal.contains(wanted))
      return run.bindings.are_same(run.theory.normal(wanted), given);
    offer.values.bind(wanted, given);
    return true;
  };
  const auto is_offered_by = [&](const PartialRun::Record& event) {
    return std::ranges::any_of(run.added_by(event.subject), [&](TermId fact) {
      if (run.terms.head(fact) != run.terms.head(pattern)) return false;
      const std::size_t bound = offer.values.size();
      offer.facts.push_back({event.subject, fact});
      if (run.grounds.show([&] {
            run.grounds.reason |= event.reason;
            return std::ranges::equal(run.terms.args(pattern), run.terms.args(fact), fits) &&
                   justifies(run, justification, offer);
          }))
        return true;
      offer.facts.pop_back();
      offer.values.truncate(bound);
      return false;
    });
  };
  return is_offered_by({nothing, {}}) || std::ranges::any_of(run.events, is_offered_by);
}

}  // namespace

Status examine(PartialRun& run, const Difference& flaw, Repairs& /*repairs*/) {
  return must_match(run, flaw.term, flaw.other) ? run.fail() : Status::idle;
}

// Some event adds the fact before the test. A query was made for one fact of an original instance, and by
// symmetry that is the one that it finds.
Status examine(PartialRun& run, ControlRules& control, const Presence& flaw, Repairs& repairs) {
  for (const Effect added : control.facts.additions(flaw.term)) {
    if (flaw.subject != no_term && !control.is_original(added, flaw.subject)) continue;
    if (added.event == flaw.tester || run.bindings.clash(flaw.term, added.term) ||
        !control.may_join(added.event))
      continue;
    repairs.add([&run, &control, flaw, added] {
      control.include(added.event);
      run.put_before(added.event, flaw.tester);
      run.equate(flaw.term, added.term);
      run.watch(Persistence{flaw.term, flaw.tester, added.event});
    });
  }
  return Status::open;
}

// The deletion comes before the fact is added, or after it is tested.
Status examine(PartialRun& run, const Persistence& flaw, Repairs& repairs) {
  if (!run.bindings.are_same(flaw.term, flaw.deleted)) return Status::idle;
  if (flaw.adder != nothing) repairs.add([&run, flaw] { run.put_before(flaw.deleter, flaw.adder); });
  repairs.add([&run, flaw] { run.put_before(flaw.tester, flaw.deleter); });
  return Status::open;
}

// The forbidden fact is added only after the test, or some event deletes it in between.
Status examine(PartialRun& run, ControlRules& control, const Absence& flaw, Repairs& repairs) {
  if (!must_match(run, flaw.term, flaw.added)) return Status::idle;
  if (flaw.adder != nothing && !run.order.precedes(flaw.adder, flaw.tester))
    repairs.add([&run, flaw] { run.put_before(flaw.tester, flaw.adder); });
  for (const Effect deleted : control.facts.deletions(flaw.added)) {
    if (deleted.event == flaw.tester || deleted.event == flaw.adder ||
        run.bindings.clash(flaw.added, deleted.term) || !control.may_join(deleted.event))
      continue;
    repairs.add([&run, &control, flaw, deleted] {
      control.include(deleted.event);
      run.put_before(flaw.adder, deleted.event);
      run.put_before(deleted.event, flaw.tester);
      run.equate(flaw.added, deleted.term);
    });
  }
  return Status::open;
}

// Let Bob's claim be justified if Alice has sent a message before he received it. Once the run has both
// events with the same values, no further event or value can spoil that. The only repair is to put the
// receiving first.
Status examine(PartialRun& run, const Unjustified& flaw, Repairs& repairs) {
  const Justification& justification = run.scenario.events[flaw.query].guard.unless[flaw.justification];
  Offer offer;
  if (!justifies(run, justification, offer)) return Status::idle;
  for (const auto [first, second] : justification.order) {
    const EventId earlier = offer.facts[first].event;
    const EventId later = offer.facts[second].event;
    if (earlier == later || earlier == nothing || run.order.precedes(earlier, later)) continue;
    repairs.add([&run, flaw, earlier, later] {
      run.put_before(/*earlier=*/later, /*later=*/earlier);
      run.add(flaw);
    });
  }
  return Status::open;
}

}  // namespace sate::backward
