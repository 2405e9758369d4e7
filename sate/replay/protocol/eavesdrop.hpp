// The concrete intruder as a listener, which watches a run without changing it and tries the goals on what it
// has seen. This needs no search and none of the encodings, so it is a check on them.
#pragma once

#include "sate/replay/protocol/replay.hpp"

namespace sate {

// A violation of the goal in the state that the execution has reached, if it finds one.
std::optional<Violation> violation_of(const Protocol& protocol, std::size_t goal, Execution& execution,
                                      Algebra& algebra, const Budget& budget);

// For each goal, the shortest beginning of `run` that breaks it, with its violation; or nothing. Throws
// InternalError if `run` does not replay.
std::vector<std::optional<Run>> attacks_within(Protocol& protocol, const Run& run, const Options& options,
                                               const Budget& budget);

}  // namespace sate
