// The tests in which a rule of the model's own applies with the right guess, and not with a wrong one.
//
// The intruder builds the arguments of a rule around some *anchors*, which are terms that were got and not
// built. So each is an instance of a written term. The variables that are then left are its *leaves*. The
// rule verify(sign(m, k), pk(k)) -> true can be *fed* so:
//
//   anchors               leaves
//   sign(m, k), pk(k)
//   sign(m, k)            k
//   pk(k)                 m, k
//
// If no anchor is tainted, and no leaf that is a part of an anchor, the rule applies with a wrong guess too.
// All else that it asks is that two leaves are equal, which is a test of its own.
//
// A rule that is a message (rules.hpp) can only name the parts of a written term. So each way to feed a rule
// becomes a destructor instead, which opens the seal around a test of the goal G:
//
//   check(sealed(G, T), tainted(G, k), got(sign(m, k)), written(sign(m, k)))  ->  T
#pragma once

#include <vector>

#include "symbolic/guessing/words.hpp"

namespace sate::symbolic {

// Adds these destructors to the signature, unless it has them. Returns the statements that they need.
TermList declare_checks(Terms& terms, const GuessWords& words);

}  // namespace sate::symbolic
