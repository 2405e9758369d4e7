// HLPSL, the language of AVISPA, read with the meaning that its translation to IF has (docs/hlpsl.md).
//
// The stages: grammar.hpp makes a syntax tree, declare.cpp collects roles, variables and constants,
// expression.cpp makes terms, transition.cpp makes rules, flow.cpp looks for mistakes along a role's
// control flow, and compose.cpp unfolds the main role into instances. insiders/ adds the sessions of
// --insiders.
#pragma once

#include "frontend/outline.hpp"
#include "frontend/source.hpp"
#include "sate/budget.hpp"
#include "sate/options.hpp"
#include "sate/protocol.hpp"

namespace sate {

// The code of the warning that Options::sessions is less than the number of sessions in the file.
inline constexpr std::string_view dropped_sessions_code = "dropped-sessions";

// Throws InputError with every mistake that it finds.
Protocol read_hlpsl(const Source& source, const Options& options, Budget& budget);

void outline_hlpsl(const Source& source, Budget& budget, Outline& outline);

}  // namespace sate
