// AVISPA's Intermediate Format: rewrite rules on a set of facts, read with the standard prelude.
#pragma once

#include "frontend/outline.hpp"
#include "frontend/source.hpp"
#include "sate/budget.hpp"
#include "sate/protocol.hpp"

namespace sate {

// Each rule must rewrite the state fact of one role. Throws InputError with every mistake that it finds.
Protocol read_avispa_if(const Source& source, Budget& budget);

void outline_avispa_if(const Source& source, Budget& budget, Outline& outline);

}  // namespace sate
