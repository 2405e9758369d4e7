// What the engines derive from the constructors of the signature: the further ways to build a term, and which
// constructors hide nothing. The replay reads the rows as they are written.
#pragma once

#include <vector>

#include "sate/term.hpp"

namespace sate {

// Whether some Construction builds terms with this root.
bool is_constructed(const Terms& terms, TermId term);

// What each Construction needs to build the term, in each order if its root commutes. If dh(x, y) is built
// from exp(g, x) and y, then dh(a, N) has the lists [exp(g, a), N] and [exp(g, N), a]. They need not be in
// normal form.
std::vector<std::vector<TermId>> constructions_of(Terms& terms, TermId term);

// By symbol, whether it is a public constructor with a public projection for each argument, as a tuple is. To
// know a term with such a root is just to know its arguments.
std::vector<bool> transparent_constructors(const Terms& terms);

// Whether the signature has a commutative constructor or a Construction.
bool has_own_equations(const Terms& terms);

}  // namespace sate
