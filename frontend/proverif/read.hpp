// The typed language of ProVerif (docs/proverif.md). syntax/ makes a Program of the text, translation/ makes
// a Protocol of that, and replay/ runs an attack on the Program.
#pragma once

#include "frontend/outline.hpp"
#include "frontend/source.hpp"
#include "sate/budget.hpp"
#include "sate/options.hpp"
#include "sate/protocol.hpp"

namespace sate {

// Throws InputError with every mistake that it finds.
Protocol read_proverif(const Source& source, const Options& options, Budget& budget);

void outline_proverif(const Source& source, Budget& budget, Outline& outline);

}  // namespace sate
