// The three standard goals: their attack states, and whether the model has the events that they look at.
#pragma once

#include <string_view>
#include <vector>

#include "frontend/avispa/findings.hpp"
#include "sate/budget.hpp"
#include "sate/hash.hpp"
#include "sate/protocol.hpp"

namespace sate::avispa {

// secret, witness, request or wrequest, at the place where a transition raises it.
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

// "secrecy_of", "authentication_on" or "weak_authentication_on"; and back, with `other` for any other word.
std::string_view goal_keyword(Goal::Kind kind);
Goal::Kind goal_kind(std::string_view keyword);
// The goal that looks at events of this kind.
Goal::Kind goal_for(Symbol event);

// `sharers` is the type of a secret's set of agents.
Goal standard_goal(Terms& terms, Goal::Kind kind, TermId label, TermId sharers, Place place);

// Warns of goals that no event can break and of events that no goal looks at.
void compare_goals_with_events(const Protocol& protocol, const std::vector<Event>& events, Findings& findings,
                               Budget& budget);

}  // namespace sate::avispa
