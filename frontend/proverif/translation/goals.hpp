// The goals of a file, in its order.
#pragma once

#include "frontend/diagnostic_log.hpp"
#include "frontend/proverif/script.hpp"
#include "frontend/proverif/translation/watch.hpp"

namespace sate::proverif {

// A goal for each query and lemma, with nothing but its name and its place. This also fills
// Script::assertions.
std::vector<Goal> goals_of(const Program& program, Script& script);

// Gives each goal its queries, or else its obstacle. Returns what the processes must tell them.
Watch state_goals(Protocol& protocol, const Program& program, Script& script, Theory& theory,
                  Splitter& splitter, DiagnosticLog& log);

// Once the protocol has its roles: a goal about a secret that none of them uses is never exercised.
void note_unused_secrets(Protocol& protocol, const Program& program);

}  // namespace sate::proverif
