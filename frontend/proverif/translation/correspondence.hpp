// States one query of the file as queries of the model (sate/protocol.hpp).
//
// There is one for each variant of the premises, and for each way in which the comparisons of the conclusion
// can turn out. So  e(x) ==> f(x) && x <> a || x = b  becomes
//
//   e(x), x <> a, x <> b ==> f(x)        e(a) ==> false
#pragma once

#include <vector>

#include "frontend/proverif/translation/watch.hpp"
#include "sate/protocol.hpp"

namespace sate::proverif {

// Tells the watch what the queries need. Throws Obstacle if the model cannot state the assertion.
std::vector<Query> queries_for(const Assertion& assertion, const Program& program, Theory& theory,
                               Splitter& splitter, Watch& watch);

}  // namespace sate::proverif
