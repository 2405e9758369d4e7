// The types in declarations, as terms.
#pragma once

#include "frontend/hlpsl/specification.hpp"

namespace sate::hlpsl {

// A variable without its name and values. After an error the type is message.
Variable read_variable_type(Specification& spec, const Node& type);
TermId read_constant_type(Specification& spec, const Node& type);

}  // namespace sate::hlpsl
