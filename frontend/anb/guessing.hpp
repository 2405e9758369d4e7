// Offline guessing, as OFMC models it. A message lets the intruder test a guess of a weak secret if he can
// compute, from the guess, something that he can compare with a part of the message. That something is a
// challenge, and it has a constant that he knows in the place of the secret.
#pragma once

#include <vector>

#include "sate/term.hpp"

namespace sate::anb {

struct Guessing {
  std::vector<TermId> challenges;
  bool is_in_sum = false;  // a part of the message is an xor with the secret, which challenges do not cover
};

Guessing challenges(Terms& terms, TermId message, TermId secret, TermId guess);

}  // namespace sate::anb
