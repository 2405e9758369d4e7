// A transition's clauses to a rule on the role's state fact.
#pragma once

#include "frontend/hlpsl/clauses.hpp"

namespace sate::hlpsl {

Transition make_transition(Specification& reading, const Definition& role, const Clauses& clauses);

// state_role, the head of the role's state fact.
Symbol state_symbol(Specification& reading, const Definition& role);

}  // namespace sate::hlpsl
