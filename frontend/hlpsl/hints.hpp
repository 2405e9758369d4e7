// Likely fixes for syntax errors, chosen by the text on either side of the error.
#pragma once

#include <string_view>
#include <vector>

#include "frontend/wording.hpp"

namespace sate::hlpsl {

// A likely fix for a syntax error between these two texts, or nothing.
Hint syntax_hint(std::string_view before, std::string_view after);

std::vector<std::string_view> keywords();

}  // namespace sate::hlpsl
