// The queries, as AVISPA defines them:
//
//   secrecy_of_L               iknows(M), secret(M,L,S), not contains(i,S)              ==>  false
//   weak_authentication_on_L   wrequest(A,B,L,M,N), B /= i                              ==>  witness(B,A,L,M)
//   authentication_on_L        request(A,B,L,M,N), B /= i                               ==>  witness(B,A,L,M)
//   replay_protection_on_L     request(A,B,L,M,N1), B /= i, and the same with N2 /= N1  ==>  false
#include "frontend/protocol/goals.hpp"

#include "sate/format.hpp"
#include "sate/query.hpp"

namespace sate::protocol {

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

Symbol watched_by(std::string_view keyword) {
  if (keyword == goal_keyword(Goal::Kind::secrecy)) return sym::secret;
  return keyword == goal_keyword(Goal::Kind::authentication) ? sym::request : sym::wrequest;
}

Symbol event_for(Goal::Kind kind) {
  if (kind == Goal::Kind::secrecy) return sym::secret;
  return kind == Goal::Kind::authentication ? sym::request : sym::wrequest;
}

Goal::Kind goal_for(Symbol event) {
  if (event == sym::secret) return Goal::Kind::secrecy;
  return event == sym::wrequest ? Goal::Kind::weak_authentication : Goal::Kind::authentication;
}

Goal standard_goal(Terms& terms, Goal::Kind kind, TermId label, TermId sharers, Place place) {
  Goal goal{formatted("{}_{}", goal_keyword(kind), terms.name(label)), kind, label, place};
  const TermId value = terms.variable("MGoal", type::message);
  if (kind == Goal::Kind::secrecy) {
    const TermId agents = terms.variable("ASGoal", sharers);
    goal.queries.push_back({goal.name,
                            {.known = {value},
                             .present = {terms.make(sym::secret, {value, label, agents})},
                             .absent = {terms.make(sym::contains, {intruder_name, agents})}}});
  } else {
    const TermId checker = terms.variable("A1Goal", type::agent);
    const TermId peer = terms.variable("A2Goal", type::agent);
    const auto requested = [&](std::string_view id) {
      return Guard{.present = {terms.make(event_for(kind),
                                          {checker, peer, label, value, terms.variable(id, type::nat)})},
                   .unequal = {{peer, intruder_name}}};
    };
    goal.queries.push_back(
        {goal.name, requested("SID"), {{{terms.make(sym::witness, {peer, checker, label, value})}}}});
    if (kind == Goal::Kind::authentication)
      goal.queries.push_back({.name = formatted("replay_protection_on_{}", terms.name(label)),
                              .premises = requested("SID1"),
                              .other_instance = terms.variable("SID2", type::nat)});
  }
  compile_queries(terms, goal);
  return goal;
}

void add_standard_goals(Protocol& protocol, const std::vector<Event>& events, TermId sharers) {
  IdSet<std::uint64_t> seen;
  for (const auto& [kind, label, place] : events)
    if (kind != sym::witness && protocol.terms.op(label) == Op::constant &&
        seen.insert(key_of(kind, label)).second)
      protocol.goals.push_back(standard_goal(protocol.terms, goal_for(kind), label, sharers, place));
}

}  // namespace sate::protocol
