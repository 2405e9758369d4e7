// The rules for a term that the intruder needs. A transparent term, such as a pair, is needed part by part.
// Any other term gets a moment (knowledge.hpp), at which the intruder either composes it from what was known
// before, or takes it out of a message (extraction.hpp). So {n}k needs n and k, or else a message that has
// {n}k as a part.
//
// A variable needs no derivation for as long as it has no value, since the intruder may make up an atom for
// it. This is the lazy intruder of Millen and Shmatikov.
#pragma once

#include "engine/backward/extraction.hpp"
#include "engine/backward/sums.hpp"

namespace sate::backward {

Status examine(PartialRun& run, const Need& flaw, Repairs& repairs);
Status examine(PartialRun& run, ControlRules& control, const Derivation& flaw, Repairs& repairs);
Status examine(PartialRun& run, const Raising& flaw, Repairs& repairs);
Status examine(PartialRun& run, const OwnKey& flaw, Repairs& repairs);

}  // namespace sate::backward
