// Finds what in a protocol model never happens. A model that cannot run is safe for no good reason, so every
// check ends with this, whichever encoding has settled the goals.
#pragma once

#include "engine/causal/honest.hpp"
#include "engine/portfolio/scopes.hpp"

namespace sate::portfolio {

// Adds the dead transitions and the warnings about the model to `result`, and marks the goals that are never
// exercised; it must list every goal of the protocol.
// `coverage` holds what earlier searches have seen happen. If a limit is thrown, what was added stays.
void diagnose(CheckContext& context, Scopes& scopes, Coverage& coverage, HonestRun& honest, Result& result);

// The same for a file of processes. That names no scenario, so only what the prover rules out for any number
// of sessions is said never to happen.
void diagnose_processes(CheckContext& context, Coverage& coverage, Result& result);

// Whether some instance can get to where only the loop bound stops it.
bool reaches_loop_bound(ScopeSearch& whole);

}  // namespace sate::portfolio
