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

// Only the search, for the goals at these positions, and with at most this effort (scope_search.hpp) for each
// in each scope. A goal stays inconclusive if that is not enough, or if the budget ends first.
std::vector<GoalResult> search_for_attacks(const Protocol& protocol, const std::vector<std::size_t>& goals,
                                           const Options& options, std::uint64_t effort, Budget& budget);

}  // namespace sate
