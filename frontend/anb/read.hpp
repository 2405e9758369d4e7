// Reads Alice-and-Bob notation, the input language of OFMC. docs/anb.md describes it.
//
//   grammar.hpp    text to a syntax tree
//   narration.hpp  the tree to terms, with the names of declared_names.hpp
//   roles.hpp      the narration to the steps of each role, with memory.hpp and goals.hpp
//   intruder.hpp   what the intruder starts with
#pragma once

#include "frontend/outline.hpp"
#include "frontend/source.hpp"
#include "sate/budget.hpp"
#include "sate/protocol.hpp"

namespace sate {

// Throws InputError.
Protocol read_anb(const Source& source, const Options& options, Budget& budget);
// The same with a store that has more rows in its signature. The narration calls such a constructor like a
// function that it need not declare, and a role applies each destructor whose keys it has.
Protocol read_anb_with(Terms primitives, const Source& source, const Options& options, Budget& budget);

void outline_anb(const Source& source, Budget& budget, Outline& outline);

}  // namespace sate
