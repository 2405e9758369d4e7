// --prove: works on the goals that a check has left with a bounded answer, until each is proved or attacked.
//
// Each round gives the prover more effort, and then searches a larger scenario for what it still cannot
// prove. The scenario grows where the failed derivation points: it gets more copies of the sessions that the
// derivation used, and more turns if it went through a loop. Only the search finds attacks, and each has
// replayed.
#pragma once

#include "sate/budget.hpp"
#include "sate/protocol.hpp"
#include "sate/result.hpp"

namespace sate {

// `result` is that of the check. A goal that stays open gets its obstacle, and makes the verdict
// inconclusive.
void settle_goals(const Protocol& protocol, const Options& options, Budget& budget, Result& result);

}  // namespace sate
