// States one query of the file as queries of the model (sate/protocol.hpp).
//
// There is one for each variant of the premises, and for each way in which the comparisons of the conclusion
// can turn out. So  e(x) ==> f(x) && x <> a || x = b  becomes
//
//   e(x), x <> a, x <> b ==> f(x)        e(a) ==> false
//
// A premise or an alternative that the model cannot say is left out. The queries then ask for more than the
// file does, so a proof of them, or a search without an attack, holds for the file's query too. Whether a run
// that breaks them is an attack is up to the replay on the source, which decides the query as it is written.
#pragma once

#include <string>
#include <vector>

#include "frontend/proverif/translation/watch.hpp"
#include "sate/protocol.hpp"

namespace sate::proverif {

struct Stated {
  std::vector<Query> queries;
  std::vector<Guard> premises;  // their variants, before the conclusion has split them
  // The engines count witnesses by their facts. If an injective event of the file has become several, they
  // may miss that an execution of it serves twice.
  bool may_share_witnesses = false;
  std::string left_out;  // why the searches ask for more than the file does, as a clause of a sentence
};

// Tells the watch what the queries need. Throws Obstacle if the model cannot state the assertion.
Stated queries_for(const Assertion& assertion, const Program& program, Theory& theory, Splitter& splitter,
                   Watch& watch);

}  // namespace sate::proverif
