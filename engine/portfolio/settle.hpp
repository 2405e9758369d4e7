// --prove: works on the goals that a check has left with a bounded answer, until each is proved or attacked.
//
// Each round gives the prover more effort, and then searches a larger scenario for what it still cannot
// prove. The scenario grows where the failed derivation points: it gets more copies of the sessions that the
// derivation used, and more turns if it went through a loop. Only the search finds attacks, and each has
// replayed.
//
// Last, each proof gets a second opinion: the search looks for an attack on its goal, with one more copy of
// each session and one more loop turn than the check had. The two share the reader and little else.
#pragma once

#include <functional>

#include "sate/budget.hpp"
#include "sate/protocol.hpp"
#include "sate/result.hpp"

namespace sate {

// Reads the protocol's source with this value of Options::sessions.
using ReadAgain = std::function<Protocol(unsigned sessions)>;

// `result` is that of the check. A goal that stays open gets its obstacle, and makes the verdict
// inconclusive. Throws InternalError if a proved goal has an attack.
void settle_goals(const Protocol& protocol, const Options& options, Budget& budget, Result& result,
                  const ReadAgain& read_again = {});

}  // namespace sate
