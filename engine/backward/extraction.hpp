// The rules by which the intruder takes a term out of a message that is sent, or known from the start.
//
// To get n from {a.{n}k2}k1, the intruder holds that message, opens it with k1, then holds {n}k2, and opens
// that with k2. Each of the two ciphertexts is known for the first time then. Had one been composed or known
// before, n would have been known earlier too (Clarke, Jha and Marrero's normal derivations).
#pragma once

#include "engine/backward/control.hpp"
#include "engine/backward/knowledge.hpp"

namespace sate::backward {

Status examine(PartialRun& run, const Extraction& flaw, Repairs& repairs);
Status examine(PartialRun& run, const Origination& flaw, Repairs& repairs);
// Adds a repair for each message from which the intruder may get `wanted`, the instance of the flaw's term.
void add_extractions(PartialRun& run, ControlRules& control, const Derivation& flaw, TermId wanted,
                     Repairs& repairs);

}  // namespace sate::backward
