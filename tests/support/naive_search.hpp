// An explicit search of a protocol's states, with the concrete intruder and a finite universe of values:
// the terms that have come up so far, two values of the intruder for each type, and some sums, powers and
// pairs of these. All that it finds is real, so a complete checker must find it too.
#pragma once

#include <set>
#include <utility>
#include <vector>

#include "sate/options.hpp"
#include "sate/protocol.hpp"

namespace sate {

struct NaiveFindings {
  std::vector<std::optional<Run>> attacks;              // for each goal
  std::set<std::pair<std::size_t, std::size_t>> fired;  // role and transition
  bool finished = false;                                // it saw every state of its universe
};

// `effort` limits the number of steps of the enumeration.
NaiveFindings naive_search(Protocol& protocol, const Options& options, std::size_t effort);

}  // namespace sate
