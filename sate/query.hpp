// The one compiler from the queries of a goal to the attack states that the engines search for.
//
// An attack state has the premises of its query, and none of its alternatives:
//
//   accepted(B,A,M), A /= i  ==>  offered(A,B,M)
//   accepted(B,A,M), A /= i, unless offered(A,B,M)
//
// An injective query is also broken if some occurrences of its event can each be justified, but not all at
// once. So it gets a further state for two occurrences, and one for three. Each has as many copies of the
// premises, and its justifications are the ways to choose an alternative for each copy:
//
//   accepted(M,O)  ==>  injective offered(M,P)
//   accepted(M,O), accepted(M2,O2), O /= O2, unless offered(M,P) and offered(M2,P2) are two different facts
//
// Two injective queries of one goal likewise get a state with one occurrence of each.
#pragma once

#include "sate/protocol.hpp"

namespace sate {

inline constexpr std::size_t most_occurrences = 3;  // in one attack state

// The attack states find every violation of the goal in a run that has at most so many of its
// counted_events(). If more can happen, a search is not exhaustive. The prover covers any number.
//
// A witness must come before the very occurrence that it serves. If the only alternative is a single event,
// the states need not say so: two occurrences then have the same candidates or none in common, and it is
// enough to count these whenever an occurrence comes. Otherwise the order matters:
//
//   e(X,Y)  ==>  injective f(X)  or  injective g(Y)     is broken by the run  f(a), e(a,b), g(b), e(a,c)
//
// although at the end g(b) is there for e(a,b), and f(a) for e(a,c). The states of such a goal ask for the
// order only of injective events, and only if the premise is one event. So they cover just one occurrence.
std::size_t occurrences_covered(const Goal& goal);
// The facts whose occurrences the goal's injective queries tell apart.
std::vector<TermId> counted_events(const Goal& goal);

// An alternative may have the event known(M), which says that the intruder has had M. No step adds this fact.
// So to a search the alternative never holds, and only a replay on the source can tell whether a run is an
// attack. The prover understands it.
inline Symbol known_predicate(Terms& terms) { return terms.symbol("known#0"); }

// Sets the goal's `attacks` and `premise`. It is to be called again whenever its queries change.
void compile_queries(Terms& terms, Goal& goal);

}  // namespace sate
