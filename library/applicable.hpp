// Which options mean something for which language. Only the switches of the reductions pass for any.
#pragma once

#include "frontend/language.hpp"
#include "sate/options.hpp"

namespace sate {

// Throws InputError.
void refuse_idle_options(Language language, const Options& options);

// A warning for each option of the step encodings that the causal encoding was given.
void add_idle_in_causal(const Options& options, std::vector<Diagnostic>& warnings);

}  // namespace sate
