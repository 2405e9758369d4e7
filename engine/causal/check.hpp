// Checks a protocol scenario: a verdict for each goal, and what in the model never happens.
#pragma once

#include "sate/budget.hpp"
#include "sate/options.hpp"
#include "sate/protocol.hpp"
#include "sate/result.hpp"

namespace sate {

// Uses the causal encoding unless the options name a step encoding. A limit gives `inconclusive` for the
// goals that are still open. Throws InputError for an unknown goal, and InternalError if an attack does not
// replay.
Result check(const Protocol& protocol, const Options& options, Budget& budget);

// Only the search, for the goal at this position, and with at most this effort (scope_search.hpp) in each
// scope. The goal stays inconclusive if that is not enough. Throws LimitReached.
GoalResult search_for_attack(const Protocol& protocol, std::size_t goal, const Options& options,
                             std::uint64_t effort, Budget& budget);

}  // namespace sate
