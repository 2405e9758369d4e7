// A protocol's role instances, run symbolically up to the loop bound.
//
// An event is one iteration of one transition, with received values left as variables and each new() a
// constant. The control flow of an instance is an acyclic graph of locations whose edges are labelled with
// events; a run follows one path of it. Paths that reach the same state merge, and paths that take the same
// iteration of a transition share its variables, since no run takes that iteration twice.
//
// A fork is the exception. At such a location every transition leaves the state as it is, as the commands of
// a security API do. They can then be taken in any order, and no turn has an effect on the instance's later
// ones. So each transition gets a path of its own, and a run follows all of them side by side. One path would
// need a location for every combination of the numbers of turns.
//
// A query is an event of no instance that only has a guard: it asks whether a goal can be broken,
// whether the goal's events can happen at all, or whether one instance can make the same request twice.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sate/budget.hpp"
#include "sate/protocol.hpp"
#include "symbolic/unification/theory.hpp"

namespace sate::symbolic {

using EventId = std::uint32_t;
using LocationId = std::uint32_t;
using EdgeId = std::uint32_t;

inline constexpr std::uint32_t nothing = UINT32_MAX;

struct Event {
  enum class Kind : std::uint8_t { step, attack, exercise, repetition };

  Kind kind = Kind::step;
  std::uint32_t owner = 0;  // the instance of a step, the goal of a query
  std::uint32_t rule = 0;   // the transition, or the attack state
  Guard guard;              // the `last_phase` of a step is its own phase
  TermList sends;
  TermList deletes;
  TermList adds;
  TermList binds;              // the variables that get their value here
  TermList creates;            // fresh constants
  Substitution values;         // for the variables of the rule
  std::vector<EdgeId> edges;   // labelled with this event
  std::vector<EventId> after;  // steps that come before it, whatever its guard says
  EventId original = 0;        // the same event of the first equal instance
  bool follows_fork = false;
  TermId subject = no_term;  // of a query: the fact that it was made for, which its first test finds
};

struct Edge {
  LocationId from = 0;
  LocationId to = 0;
  EventId event = 0;
};

struct Location {
  std::uint32_t instance = 0;
  std::vector<EdgeId> in;  // none at the start
  std::vector<EdgeId> out;
  bool at_bound = false;  // only the loop bound keeps some transition from being tried here
  bool is_fork = false;
};

// The intruder has the message once the names of the agents are known.
struct SchemaInstance {
  TermId message = no_term;
  TermList agents;
  bool is_generic = false;  // its agents are variables of its own, so it has the shape of the whole schema
};

struct Scenario {
  std::vector<Event> events;
  std::vector<Edge> edges;
  std::vector<Location> locations;
  TermList knowledge;
  std::vector<SchemaInstance> schema_instances;
  bool lacks_schema_instances = false;  // there was no end to those that might matter
  TermList facts;
  std::optional<unsigned> most_runs;
  IdSet<std::uint32_t> uncounted;  // the instances that are no runs
  // Those with an injective query whose event may happen more often than its attack states count.
  std::vector<std::uint32_t> goals_with_more_occurrences;

  IdSet<TermId> universal;                // variables of negated tests that stand for every value
  IdMap<TermId, TermId> original_leaves;  // a copy's variables and constants, to those of its original
  IdMap<TermId, TermId> ids;              // stand-ins for the instances' ids, to the ids

  bool is_original(EventId event) const { return events[event].original == event; }
  bool has_universal(const Terms& terms, TermId term) const {
    return !universal.empty() &&
           has_variable(terms, term, [&](TermId one) { return universal.contains(one); });
  }

  // The terms of the initial state, of the signature and of the events, with all their subterms, each once.
  TermList subterms(const Terms& terms) const {
    TermList written = knowledge;
    append_all(written, mapped(schema_instances, &SchemaInstance::message));
    append_all(written, facts);
    append_all(written, constants_of_rules(terms));
    for (const Event& event : events)
      for_each_rule_term(event, [&](TermId term) { written.push_back(term); });
    return subterms_of(terms, written);
  }
};

// What a search is asked for: that one of these events happens, or else that one of these locations is
// reached. They are queries, or belong to original instances.
struct Target {
  std::vector<EventId> events;
  std::vector<LocationId> locations;
};

// A real execution: events in an order in which they can happen, and the values of their variables.
struct Solution {
  std::vector<EventId> events;
  IdMap<TermId, TermId> values;
};

// Instances that differ only in their id and in constants that nothing else mentions.
using InstanceClass = std::vector<std::uint32_t>;

// Thrown when an instance has too many paths within the loop bound.
struct TooManyPaths {
  std::uint32_t instance = 0;
};

// The loop bound to try after one with too many paths. Throws LimitReached if one iteration is too many.
unsigned fewer_loops(const Protocol& protocol, unsigned loops, TooManyPaths overflow);

// The caveats of a search whose loop bound was lowered, and of one about `goals_with_more_occurrences`.
std::string fewer_loops_caveat(unsigned loops);
std::string more_occurrences_caveat(const Goal& goal);

struct Unrolling {
  unsigned loops = 0;
  bool is_honest = false;  // templates get their usual agents, and the intruder needs no knowledge
  bool has_forks = false;
};

// The first instance of each class is unrolled, and the others are renamed copies of it. Only the first gets
// queries: by symmetry, whatever can happen to a copy can happen to it.
Scenario unroll(const Protocol& protocol, Theory& theory, const std::vector<InstanceClass>& classes,
                Unrolling how, const Budget& budget);

}  // namespace sate::symbolic
