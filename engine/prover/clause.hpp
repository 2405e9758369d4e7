// Horn clauses about all the runs of a protocol (Blanchet, "An efficient cryptographic protocol verifier
// based on Prolog rules", 2001; "Automatic verification of correspondences for security protocols", 2009).
//
// A clause says that its conclusion may come about once its hypotheses have. Every fact that is true in some
// run must be derivable, so a goal holds if its violation is not. It is always sound to drop a hypothesis.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "engine/prover/clause_terms.hpp"
#include "sate/protocol.hpp"

namespace sate::prover {

// Only `knows` and `holds` are ever resolved upon. Hypotheses of the next three predicates stay in a clause,
// and say what else is true in any run that uses it.
enum class Predicate : std::uint8_t {
  knows,     // the intruder has the message
  holds,     // a shared fact, the state of a role at a loop, or one of the ClauseSymbols' relations
  happened,  // an event that a goal asks for
  once,      // tuple(key,value): in one run, a key goes with one value only
  differs,   // tuple(left,right)
  query,     // the conclusion of a goal's clause, with the terms that the goal speaks of
};

struct Atom {
  Predicate predicate = Predicate::knows;
  TermId term = no_term;
  // For Nisynch: the hypothesis came about before this event, such as a send before the recv of its message.
  // In any case it came about before the conclusion.
  TermId before = no_term;
  unsigned last_phase = any_phase;  // a hypothesis came about in this phase at the latest

  friend bool operator==(const Atom&, const Atom&) = default;
};

// Two atoms unify only if they have the same root, or one is a variable.
inline std::uint64_t root_of(const Terms& terms, const Atom& atom) {
  return key_of(atom.predicate, terms.is_variable(atom.term) ? Symbol{} : terms.head(atom.term));
}

// What a derivation has used. The sessions and loops guide the search for a real attack.
struct Sources {
  std::uint64_t sessions = 0;  // the kinds of session, as in sessions.hpp
  bool has_loop = false;
  unsigned phase = 0;  // the latest of a step, and so the earliest in which the conclusion can come about

  void add(const Sources& more) {
    sessions |= more.sessions;
    has_loop = has_loop || more.has_loop;
    phase = std::max(phase, more.phase);
  }
};

struct HornClause {
  std::vector<Atom> hypotheses;
  Atom conclusion;
  Sources sources;
};

template <class AnyClause, class Visit>
void for_each_clause_term(AnyClause& clause, Visit visit) {
  visit(clause.conclusion.term);
  for (auto& hypothesis : clause.hypotheses) {
    visit(hypothesis.term);
    if (hypothesis.before != no_term) visit(hypothesis.before);
  }
}

}  // namespace sate::prover
