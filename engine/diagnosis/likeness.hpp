// How alike two messages are, to find the one that an author meant a role to receive.
#pragma once

#include "symbolic/unification/theory.hpp"

namespace sate::causal {

using namespace symbolic;

// The symbols that agree, less those that do not.
int likeness(const Theory& theory, TermId awaited, TermId sent);

}  // namespace sate::causal
