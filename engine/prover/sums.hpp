// The intruder's xor. His real rule, which adds any two messages, would keep resolution going for ever, so he
// gets more knowledge in a shape that is easier to use.
//
// From a sum of more than two factors he is given all but two. He then has only single factors and sums of
// two, written masked(f,g), which are the edges of a graph. What he can add up from those is known exactly:
//
//   a factor     if a path leads from it to one that he has
//   f + g        if he has both, or they are equal, or a path joins them
//   a longer sum only if he has one of its factors, or two are equal, or each is the end of an edge
//
// Of a path with several edges, only the first two and the last two are asked for.
#pragma once

#include "engine/prover/subsumption.hpp"

namespace sate::prover {

// knows(f) if masked(f,g) and knows(g).
HornClause unmasking_rule(Signature& signature);

// The clauses that replace a solved one which concludes that he knows a sum.
std::vector<HornClause> with_sum_taken_apart(const HornClause& clause, Signature& signature,
                                             Subsumption& subsumption);

// The clauses that replace one whose hypothesis at `position` is that he knows a sum.
std::vector<HornClause> with_sum_built(const HornClause& clause, std::size_t position, Signature& signature,
                                       Subsumption& subsumption);

}  // namespace sate::prover
