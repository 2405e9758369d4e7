// Small random protocols in HLPSL. A narration is drawn first and each role follows it as far as its
// knowledge allows, so most runs complete. Side transitions, set tests and inequalities are added to that.
#pragma once

#include <string>
#include <string_view>

#include "sate/options.hpp"

namespace sate {

// The same seed gives the same text. Its first line names the options: "% check --loops 2 --untyped".
std::string random_protocol(unsigned seed);

// The options that the first line of a model names.
Options options_of_model(std::string_view text);

}  // namespace sate
