// Why something holds in a partial run: the choices of the search that it rests on.
//
// The parts of a partial run share one Grounds. Whatever reads a binding or an ordering adds its reason to
// them, and whatever is written gets them as its reason. So a contradiction knows the choices that led to it,
// and the search can jump back over all others (Prosser, "Hybrid algorithms for the constraint satisfaction
// problem", 1993).
#pragma once

#include <bitset>

namespace sate::backward {

inline constexpr std::size_t most_choices = 256;

// Bit n stands for the n-th choice on the current branch.
using Reason = std::bitset<most_choices>;

// This bit stands for no choice, but for the limit on instances that the search has set itself.
inline constexpr std::size_t by_limit = 0;

struct Grounds {
  // Runs a test, and keeps what it has read only if it comes out true.
  template <class Test>
  bool show(Test&& test) {
    const Reason before = reason;
    if (test()) return true;
    reason = before;
    return false;
  }

  Reason reason;
};

}  // namespace sate::backward
