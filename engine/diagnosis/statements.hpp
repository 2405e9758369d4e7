// What never happens in a file of processes, in the file's terms: the statements that can never run, each
// with what lies between it and the last statement that can.
//
// Such a file as a rule leaves it to the intruder to start its processes and to carry their messages. So it
// is no mistake here that one completes only with the intruder's help.
#pragma once

#include "engine/causal/coverage.hpp"
#include "sate/result.hpp"

namespace sate::causal {

// The protocol has a replay on its source.
void add_dead_statements(const Protocol& protocol, const Coverage& coverage, Result& result);

}  // namespace sate::causal
