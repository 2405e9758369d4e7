// Likely fixes for syntax errors, chosen by the text on either side of the error.
#pragma once

#include <string>
#include <string_view>

namespace sate::hlpsl {

// A likely fix for a syntax error between these two texts, or nothing.
std::string syntax_hint(std::string_view before, std::string_view after);

}  // namespace sate::hlpsl
