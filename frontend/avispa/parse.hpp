// AVISPA IF text to a syntax tree.
#pragma once

#include "frontend/protocol/findings.hpp"
#include "frontend/syntax/syntax.hpp"
#include "sate/budget.hpp"

namespace sate::avispa {

// A list of the items of all sections: declarations, initial states, rules, properties and attack states.
// Syntax errors go to `findings` and leave error nodes.
Node parse_if(Findings& findings, Budget& budget);

}  // namespace sate::avispa
