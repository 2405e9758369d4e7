// AVISPA IF text to a syntax tree.
#pragma once

#include "frontend/diagnostic_log.hpp"
#include "frontend/protocol/tree.hpp"
#include "sate/budget.hpp"

namespace sate::avispa {

// A list of the items of all sections: declarations, initial states, rules, properties and attack states.
// Syntax errors go to `findings` and leave error nodes.
Node parse_if(Findings& findings, Budget& budget);

}  // namespace sate::avispa
