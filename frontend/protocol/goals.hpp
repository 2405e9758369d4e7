// The three standard goals: their queries, and the events that they look at.
#pragma once

#include <string_view>
#include <vector>

#include "sate/hash.hpp"
#include "sate/protocol.hpp"

namespace sate::protocol {

// secret, witness, request or wrequest, at the place where a transition raises it or a goal asks for it.
struct Event {
  Symbol kind{};
  TermId label = no_term;
  Place place;
};

// Kinds of event with their labels. A label that is a variable stands for every label.
class EventSet {
 public:
  void insert(const Terms& terms, Symbol kind, TermId label) {
    keys_.insert(key_of(kind, terms.is_ground(label) ? label : no_term));
  }
  bool contains(Symbol kind, TermId label) const {
    return keys_.contains(key_of(kind, label)) || keys_.contains(key_of(kind, no_term));
  }

 private:
  IdSet<std::uint64_t> keys_;
};

// The events that an attack state or a guard looks at.
EventSet tested_events(const Protocol& protocol);

// The label of an event fact, or no_term for any other fact.
TermId event_label(const Terms& terms, TermId fact);

// "secrecy_of", "authentication_on" or "weak_authentication_on".
std::string_view goal_keyword(Goal::Kind kind);
// The kind of event that a goal with one of these keywords looks at.
Symbol watched_by(std::string_view keyword);
// The goal that looks at events of this kind, and back.
Goal::Kind goal_for(Symbol event);
Symbol event_for(Goal::Kind kind);

// `sharers` is the type of a secret's set of agents.
Goal standard_goal(Terms& terms, Goal::Kind kind, TermId label, TermId sharers, Place place);
// Adds the goal that looks at each of these secrets and requests, once for each label that is a constant.
void add_standard_goals(Protocol& protocol, const std::vector<Event>& events, TermId sharers);

}  // namespace sate::protocol
