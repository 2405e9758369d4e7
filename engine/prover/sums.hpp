// The intruder's xor. The real rule, which adds any two messages, would keep resolution going for ever. So
// the intruder gets more knowledge, in a shape that is easier to use.
//
// Of a sum with more than two factors, all but two are given away: a + b + c gives a and b + c. What remains
// are single factors, and sums of two, written masked(f,g), which are the edges of a graph. From masked(f,g)
// and masked(g,h) the intruder can add up f + h, and with h also f. In general the intruder can add up
//
//   a factor      if a path leads from it to a known factor
//   f + g         if both are known, or they are equal, or a path joins them
//   a longer sum  only if one of its factors is known, or two are equal, or each is the end of an edge
//
// Of a path with several edges, only the first two and the last two are asked for.
#pragma once

#include "engine/prover/subsumption.hpp"

namespace sate::prover {

// knows(f) if masked(f,g) and knows(g).
HornClause unmasking_rule(ClauseTerms& store);

// The clauses that replace a solved one which concludes that the intruder knows a sum.
std::vector<HornClause> with_sum_taken_apart(const HornClause& clause, ClauseTerms& store,
                                             Subsumption& subsumption);

// The clauses that replace one whose hypothesis at `position` is that the intruder knows a sum.
std::vector<HornClause> with_sum_built(const HornClause& clause, std::size_t position, ClauseTerms& store,
                                       Subsumption& subsumption);

}  // namespace sate::prover
