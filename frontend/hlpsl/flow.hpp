// A role's control flow, read off the constants in its state facts, and the mistakes that it shows.
#pragma once

#include <vector>

#include "frontend/hlpsl/calls.hpp"

namespace sate::hlpsl {

// Warns of a variable that is read before anything can have set it, and of an assignment whose value cannot
// have the variable's type. `written` and `made` list the same transitions.
void check_flow(Specification& spec, const Definition& role, const Body& body,
                const std::vector<Clauses>& written, const std::vector<Transition>& made);

}  // namespace sate::hlpsl
