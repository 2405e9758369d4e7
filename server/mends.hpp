// A parser that has lost its way may guess wrongly at what was meant, as in `end` for a `Snd` that lacks its
// comma. So the mend of an error is tried before an editor is offered it.
#pragma once

#include <vector>

#include "frontend/source.hpp"
#include "sate/budget.hpp"
#include "sate/options.hpp"

namespace sate::server {

// The errors of the source, without each mend that brings a new error about near its place.
std::vector<Diagnostic> with_tried_mends(const std::vector<Diagnostic>& errors, const Source& source,
                                         const Options& options, Budget& budget);

}  // namespace sate::server
