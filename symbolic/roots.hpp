// Shows, for most scenarios, that the rule root(exp(b, x), x) -> b gives the intruder nothing. The engines
// then leave it out, and with it the costly reasoning about exponents that come off again.
//
// Call a term *exposed* if it is written in a message that is sent or known at the start, in a place from
// which some rule can take it: in a pair or a sum, as a base, or where a destructor finds its result. An
// agent who receives a variable in such a place can only pass on what was exposed before. So each power that
// the intruder has, and has not made, comes from an exposed one. There are then two easy cases.
//
// - Each exposed power is a public base with one exponent, as exp(g,X) is in Diffie-Hellman. Its root is
//   public.
// - The intruder never has an exponent that the scenario writes, because none is exposed or can be built from
//   what is. The intruder can then only take off what it has put on. That may still blind a value, but an
//   exponent of the intruder's own, whose inverse it has, does so just as well.
#pragma once

#include "symbolic/unrolling/scenario.hpp"

namespace sate::symbolic {

// False only if the signature has no roots, or no run needs one.
bool roots_may_matter(const Scenario& scenario, const Theory& theory, bool intruder_keys);

}  // namespace sate::symbolic
