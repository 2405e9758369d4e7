// Random models that have an attack by construction, with sums, powers and pairs in odd places. A search
// over a finite universe seldom finds such attacks, so it cannot show that an encoding misses them.
#pragma once

#include <string>

namespace sate {

// HLPSL, whose first line names the options and then the values of the attack: "% check ... planted X=c1".
std::string planted_attack(unsigned seed);

}  // namespace sate
