// The types in declarations, as terms.
#pragma once

#include "frontend/hlpsl/specification.hpp"

namespace sate::hlpsl {

// A variable without its name and values. After an error the type is message.
Variable read_variable_type(Specification& spec, const Node& type);
TermId read_constant_type(Specification& spec, const Node& type);

// The value of a variable that nothing has set: one constant for each type, as in AVISPA.
TermId dummy_value(Specification& spec, TermId type);
// The type of the value that a variable has before a transition, which may still be the dummy.
TermId type_of_old_value(Specification& spec, TermId declared);

}  // namespace sate::hlpsl
