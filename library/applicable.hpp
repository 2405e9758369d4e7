// Which options mean something for which language. The others are refused, never ignored.
#pragma once

#include "frontend/language.hpp"
#include "sate/options.hpp"

namespace sate {

// HLPSL and AVISPA IF, which are read as a Protocol.
bool has_roles(Language language);

// Throws InputError.
void refuse_idle_options(Language language, const Options& options);

}  // namespace sate
