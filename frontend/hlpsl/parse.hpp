// HLPSL text to a syntax tree.
#pragma once

#include <string>
#include <string_view>

#include "frontend/diagnostic_log.hpp"
#include "frontend/protocol/tree.hpp"
#include "sate/budget.hpp"

namespace sate::hlpsl {

// A list of roles, goal sections and the call of the main role. Syntax errors go to `findings` and leave
// error nodes.
avispa::Node parse_specification(avispa::Findings& findings, Budget& budget);

// A likely fix for a syntax error between these two texts, or nothing.
std::string syntax_advice(std::string_view before, std::string_view after);

}  // namespace sate::hlpsl
