// Which options mean something for which language. None is silently ignored.
#pragma once

#include "frontend/language.hpp"
#include "sate/options.hpp"

namespace sate {

// Throws InputError.
void refuse_idle_options(Language language, const Options& options);

// A warning for each option of the step encodings that a causal check was given.
std::vector<Diagnostic> idle_in_causal(const Options& options);

}  // namespace sate
