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
#pragma once

#include "sate/protocol.hpp"

namespace sate {

// A search of a scenario in which an injective query's event can happen more often than this is not
// exhaustive. The prover covers any number.
inline constexpr std::size_t most_occurrences = 3;

// An alternative may have the event known(M), which says that the intruder has had M. No step adds this fact.
// So to a search the alternative never holds, and only a replay on the source can tell whether a run is an
// attack. The prover understands it.
inline Symbol known_predicate(Terms& terms) { return terms.symbol("known#0"); }

// Sets the goal's `attacks` and `premise`. It is to be called again whenever its queries change.
void compile_queries(Terms& terms, Goal& goal);

}  // namespace sate
