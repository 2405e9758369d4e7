// The intruder's side of a trace in words: what it has learnt, and how it builds a message.
#pragma once

#include <vector>

#include "engine/trace/notation.hpp"
#include "sate/replay/protocol/intruder.hpp"
#include "sate/result.hpp"

namespace sate {

struct GuessTest;

// The steps that end in `message`, which the intruder must know.
std::vector<Derivation> how_built(const Terms& terms, const Notation& notation, Intruder& intruder,
                                  TermId message);

// The test as one sentence, which says what the intruder computes and what it compares.
Phrase how_tested(const Terms& terms, const Notation& notation, const GuessTest& test);

// The intruder's deductions from position `first` on, without those that it can put together from the others.
std::vector<Phrase> newly_learnt(const Terms& terms, const Notation& notation, Intruder& intruder,
                                 std::size_t first);

}  // namespace sate
