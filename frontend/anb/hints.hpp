// The hints for the syntax errors of AnB that the grammar has no rule for.
#pragma once

#include <string_view>

#include "frontend/wording.hpp"

namespace sate::anb {

// A likely fix for a syntax error, from the text before and after its place; or nothing.
Hint syntax_hint(std::string_view before, std::string_view after);

}  // namespace sate::anb
