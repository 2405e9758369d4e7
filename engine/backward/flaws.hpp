// A flaw is something that keeps a partial run from being a run. Each kind is a struct, and one family of
// rules knows how to repair it (see apply_rules() in search.cpp).
//
// The search copies flaws at every choice, so they are small and made of 32-bit numbers only. The names of
// three fields have a meaning for all kinds. `term` is what the search counts the flaw's failures by. `by`
// and `from` are the only fields that may hold a point in time other than an event, and a claim writes them
// as what happens then (partial_run.hpp).
#pragma once

#include <variant>

#include "engine/backward/order.hpp"
#include "symbolic/unrolling/scenario.hpp"

namespace sate::backward {

// The search works on the unrolled scenario, and speaks in its terms throughout.
using namespace symbolic;

// The event has to be reached by one of its edges.
struct Entry {
  EventId event;
};

// The location has to be reached before `by`.
struct Arrival {
  LocationId location;
  Point by;
};

struct Equality {
  // Whether the parts of two untyped lists have had their Placement flaws.
  enum class Parts : std::uint32_t { unplaced, placed };
  TermId term;
  TermId other;
  Parts parts = Parts::unplaced;
};

// The variable `term` has an enumeration type, and has to be one of its members.
struct Membership {
  TermId term;
};

// `term` is one of the parts of the untyped list.
struct Placement {
  TermId term;
  TermId list;
};

// The intruder knows `term` before `by`.
struct Need {
  TermId term;
  Point by;
};

// The intruder first knows `term` at the moment `by`.
struct Derivation {
  enum class Way : std::uint32_t {
    any,
    overheard,  // it is not composed, so it has an origin: a first message that has it as a part
    extracted,  // its origin is settled, and it remains to say from which message the intruder takes it
  };
  TermId term;
  Point by;
  Way way = Way::any;
};

// The intruder has `whole` from the point `from` on, and first gets `term` at `by`, out of its value.
struct Extraction {
  TermId term;
  TermId whole;
  Point from;
  Point by;
  std::uint32_t crossed = 0;  // a bit for each equation that has been crossed (extraction.cpp)
};

// `term` is a part of the value of `whole`, and the message that is sent at `from` is its origin.
struct Origination {
  TermId term;
  TermId whole;
  Point from;
  std::uint32_t crossed = 0;
};

// `term` is `base`, raised to any number of exponents that the intruder knows before `by`.
struct Raising {
  TermId term;
  TermId base;
  Point by;
  std::uint32_t guessed = 0;  // how many exponents have been made up for it
};

// `term` is the public key of a pair that the intruder has made.
struct OwnKey {
  TermId term;
};

struct Difference {
  TermId term;
  TermId other;
};

// The fact `term` is there when `tester` happens.
struct Presence {
  TermId term;
  EventId tester;
  TermId subject;  // the fact that a query was made for, if this is the test that finds it; or else no_term
};

// `adder` adds the fact `term` for `tester`, so `deleter` must not delete it in between.
struct Persistence {
  TermId term;
  EventId tester;
  EventId adder;
  TermId deleted = no_term;
  EventId deleter = nothing;
};

// No fact that matches `term` is there when `tester` happens, although `adder` adds one that might.
struct Absence {
  TermId term;
  EventId tester;
  TermId added = no_term;
  EventId adder = nothing;
};

// The query happens only if this one of its justifications does not hold.
struct Unjustified {
  EventId query;
  std::uint32_t justification;
};

using Flaw =
    std::variant<Entry, Arrival, Equality, Membership, Placement, Need, Derivation, Extraction, Origination,
                 Raising, OwnKey, Difference, Presence, Persistence, Absence, Unjustified>;

}  // namespace sate::backward
