// The three standard goals: their queries, and the events that they look at.
#pragma once

#include <string_view>

#include "sate/hash.hpp"
#include "sate/protocol.hpp"

namespace sate::protocol {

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

// "secrecy_of", "authentication_on" or "weak_authentication_on"; and back, with `other` for any other word.
std::string_view goal_keyword(Goal::Kind kind);
Goal::Kind goal_kind(std::string_view keyword);
// The goal that looks at events of this kind, and back.
Goal::Kind goal_for(Symbol event);
Symbol event_for(Goal::Kind kind);

// `sharers` is the type of a secret's set of agents.
Goal standard_goal(Terms& terms, Goal::Kind kind, TermId label, TermId sharers, Place place);

}  // namespace sate::protocol
