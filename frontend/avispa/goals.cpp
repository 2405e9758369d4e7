// The attack states, as AVISPA defines them:
//
//   secrecy_of_L               iknows(M), secret(M,L,S), not contains(i,S)
//   weak_authentication_on_L   wrequest(A,B,L,M,N), not witness(B,A,L,M), B /= i
//   authentication_on_L        request(A,B,L,M,N), not witness(B,A,L,M), B /= i
//   replay_protection_on_L     request(A,B,L,M,N1), request(A,B,L,M,N2), N1 /= N2, B /= i
#include "frontend/avispa/goals.hpp"

#include "sate/format.hpp"

namespace sate::avispa {
namespace {

Symbol event_for(Goal::Kind kind) {
  if (kind == Goal::Kind::secrecy) return sym::secret;
  return kind == Goal::Kind::authentication ? sym::request : sym::wrequest;
}

Symbol other_request(Symbol request) { return request == sym::request ? sym::wrequest : sym::request; }

class GoalAudit {
 public:
  GoalAudit(const Protocol& protocol, const std::vector<Event>& events, Findings& findings)
      : terms_(protocol.terms), events_(events), findings_(findings), watched_(tested_events(protocol)) {
    for (const Event& event : events) raised_.insert(terms_, event.kind, event.label);
  }

  void check(const Goal& goal) {
    const Symbol needed = event_for(goal.kind);
    if (goal.kind == Goal::Kind::other || !findings_.takes_warnings()) return;
    const std::string_view label = terms_.name(goal.label);
    if (raised(needed, goal.label)) {
      if (needed != sym::secret && !raised(sym::witness, goal.label))
        findings_.warn(goal.place, "request-without-witness",
                       formatted("no transition has a witness for '{}', so every {} breaks this goal", label,
                                 terms_.name(needed)),
                       formatted("add witness(Sender, Receiver, {}, Value) where the value is sent", label));
      return;
    }
    if (needed != sym::secret && raised(other_request(needed), goal.label) &&
        !watched(other_request(needed), goal.label))
      return;  // reported at the event
    std::vector<std::string_view> labels;
    for (const Event& event : events_)
      if (event.kind == needed && !watched(needed, event.label)) labels.push_back(terms_.name(event.label));
    findings_.warn(goal.place, "goal-without-events",
                   formatted("no transition has a {} event for '{}', so this goal cannot fail",
                             terms_.name(needed), label),
                   did_you_mean(label, labels, example(needed, label)));
  }

  void check(const Event& event) {
    if (terms_.is_variable(event.label) || watched(event.kind, event.label)) return;
    const std::string_view label = terms_.name(event.label);
    const std::string_view name = terms_.name(event.kind);
    const bool is_request = event.kind == sym::request || event.kind == sym::wrequest;
    if (is_request && watched(other_request(event.kind), event.label)) {
      const Symbol other = other_request(event.kind);
      return findings_.warn(event.place, "wrong-request",
                            formatted("this {} is never checked: {} {} looks only at {}", name,
                                      goal_keyword(goal_for(other)), label, terms_.name(other)),
                            formatted("write {} here, or {} {} as the goal", terms_.name(other),
                                      goal_keyword(goal_for(event.kind)), label));
    }
    if (!reported_.insert(key_of(event.kind == sym::secret, event.label)).second) return;
    const bool weak = event.kind == sym::witness && raised(sym::wrequest, event.label);
    findings_.warn(event.place, "event-without-goal",
                   formatted("no goal looks at this {} event for '{}'", name, label),
                   formatted("add '{} {}' to the goal section",
                             goal_keyword(goal_for(weak ? sym::wrequest : event.kind)), label));
  }

 private:
  bool raised(Symbol kind, TermId label) const { return raised_.contains(kind, label); }
  bool watched(Symbol kind, TermId label) const { return watched_.contains(kind, label); }

  std::string example(Symbol kind, std::string_view label) const {
    if (kind == sym::secret)
      return formatted("add secret(Value, {}, {{A,B}}) where the value is made", label);
    return formatted("add {}(Receiver, Sender, {}, Value) where the value is accepted", terms_.name(kind),
                     label);
  }

  const Terms& terms_;
  const std::vector<Event>& events_;
  Findings& findings_;
  EventSet raised_;
  EventSet watched_;
  IdSet<std::uint64_t> reported_;
};

}  // namespace

TermId event_label(const Terms& terms, TermId fact) {
  const Symbol head = terms.head(fact);
  const std::size_t arity = terms.args(fact).size();
  if (head == sym::secret && arity == 3) return terms.arg(fact, 1);
  if ((head == sym::witness && arity == 4) || ((head == sym::request || head == sym::wrequest) && arity == 5))
    return terms.arg(fact, 2);
  return no_term;
}

EventSet tested_events(const Protocol& protocol) {
  EventSet tested;
  const auto add = [&](const Guard& guard) {
    for (const auto* facts : {&guard.present, &guard.absent})
      for (const TermId fact : *facts)
        if (const TermId label = event_label(protocol.terms, fact); label != no_term)
          tested.insert(protocol.terms, protocol.terms.head(fact), label);
  };
  for (const Goal& goal : protocol.goals)
    for (const AttackState& attack : goal.attacks) add(attack.guard);
  for (const Role& role : protocol.roles)
    for (const Transition& transition : role.transitions) add(transition.guard);
  return tested;
}

std::string_view goal_keyword(Goal::Kind kind) {
  if (kind == Goal::Kind::secrecy) return "secrecy_of";
  return kind == Goal::Kind::authentication ? "authentication_on" : "weak_authentication_on";
}

Goal::Kind goal_kind(std::string_view keyword) {
  for (const auto kind : {Goal::Kind::secrecy, Goal::Kind::authentication, Goal::Kind::weak_authentication})
    if (keyword == goal_keyword(kind)) return kind;
  return Goal::Kind::other;
}

Goal::Kind goal_for(Symbol event) {
  if (event == sym::secret) return Goal::Kind::secrecy;
  return event == sym::wrequest ? Goal::Kind::weak_authentication : Goal::Kind::authentication;
}

Goal standard_goal(Terms& terms, Goal::Kind kind, TermId label, TermId sharers, Place place) {
  Goal goal{formatted("{}_{}", goal_keyword(kind), terms.name(label)), kind, label, place, {}};
  const TermId value = terms.variable("MGoal", type::message);
  if (kind == Goal::Kind::secrecy) {
    const TermId agents = terms.variable("ASGoal", sharers);
    goal.attacks.push_back({goal.name,
                            {.known = {value},
                             .present = {terms.make(sym::secret, {value, label, agents})},
                             .absent = {terms.make(sym::contains, {intruder_name, agents})}}});
    return goal;
  }
  const TermId checker = terms.variable("A1Goal", type::agent);
  const TermId peer = terms.variable("A2Goal", type::agent);
  const auto request = [&](TermId id) {
    return terms.make(event_for(kind), {checker, peer, label, value, id});
  };
  goal.attacks.push_back({goal.name,
                          {.present = {request(terms.variable("SID", type::nat))},
                           .absent = {terms.make(sym::witness, {peer, checker, label, value})},
                           .unequal = {{peer, intruder_name}}}});
  if (kind == Goal::Kind::weak_authentication) return goal;
  const TermId first = terms.variable("SID1", type::nat);
  const TermId second = terms.variable("SID2", type::nat);
  goal.attacks.push_back(
      {formatted("replay_protection_on_{}", terms.name(label)),
       {.present = {request(first), request(second)}, .unequal = {{first, second}, {peer, intruder_name}}}});
  return goal;
}

void compare_goals_with_events(const Protocol& protocol, const std::vector<Event>& events, Findings& findings,
                               Budget& budget) {
  GoalAudit audit(protocol, events, findings);
  for (const Goal& goal : protocol.goals) {
    budget.poll();
    audit.check(goal);
  }
  for (const Event& event : events) audit.check(event);
}

}  // namespace sate::avispa
