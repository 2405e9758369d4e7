// SPDL, the language of Scyther (docs/spdl.md).
//
// The stages: includes.cpp splices in other files, grammar.hpp makes a syntax tree, statements.cpp resolves
// its names and macros into a Model, and checks.cpp and warnings.cpp look for mistakes in that. Then
// messages.cpp translates its terms, claims.cpp makes goals, and roles.cpp makes session templates.
#pragma once

#include "frontend/outline.hpp"
#include "frontend/source.hpp"
#include "sate/budget.hpp"
#include "sate/options.hpp"
#include "sate/protocol.hpp"

namespace sate {

// Throws InputError with every mistake that it finds.
Protocol read_spdl(const Source& source, const Options& options, Budget& budget);

void outline_spdl(const Source& source, Budget& budget, Outline& outline);

}  // namespace sate
