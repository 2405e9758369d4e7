// Tiny random models over random subterm signatures, in HLPSL with the rows of rows.hpp.
//
// The messages are pieces of the rules' own patterns, so that the rules apply to them. Where a piece is cut
// short by a variable that its role has received, the intruder must choose that value to suit a rule. The
// rules may be deep, repeat a variable, name a constant, have a variable that only a key has, or give a
// compound term.
#pragma once

#include <string>

namespace sate {

// The same seed gives the same text.
std::string random_signature(unsigned seed);
// The same with commutative constructors, constructions and tuples, and with equations and disequations.
std::string random_equations(unsigned seed);

// A puzzle with powers, in which the intruder takes roots as it does in AnB.
std::string puzzle_with_roots(unsigned seed);

}  // namespace sate
