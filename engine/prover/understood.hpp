// The side conditions of the prover. They list what its argument (docs/prover.md) understands, so a model
// with anything else in it gets no proof until that argument is extended.
//
//   The sessions   Each further session is a copy of one in the scenario, in the sense of sessions.hpp.
//   An id          It only tells requests apart, or says that its instance has finished.
//   A message      It is built with the prelude's operators from variables, from constants of a simple type,
//                  and from sets that are fresh or that all sessions share.
//   An own set     The clauses give all copies of such a set one name. That only adds to what a look-up in
//                  it may find. But two copies are different values, so the set must never be a value: it
//                  stands only as S in contains(E,S), in a fact that no guard looks at, or in a slot of the
//                  state that stays as it is.
//   An alternative Its injective events have different predicates, so that no fact can serve as two of them.
#pragma once

#include "engine/prover/paths.hpp"

namespace sate::prover {

// The first thing that is not understood, as a clause of a sentence: in the rules, and in their paths.
std::optional<std::string> obstacle_to_copying(const Protocol& protocol);
std::optional<std::string> obstacle_in(const Paths& paths, const Protocol& protocol,
                                       symbolic::Theory& theory);

}  // namespace sate::prover
