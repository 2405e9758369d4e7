// Traces in Alice-and-Bob notation, "a -> i : {Na, a}ki", with a line for each message.
#pragma once

#include "report/text/lines.hpp"
#include "sate/result.hpp"

namespace sate {

// The honest run shows a message once, in its sender's step.
void add_honest_run(Lines& lines, const Trace& run);

// Goals that fall to the same messages share one listing.
std::size_t count_attacks(const Result& result);
// The first `most` listings, and a line that counts the others.
void add_attacks(Lines& lines, const Result& result, std::size_t most);

}  // namespace sate
