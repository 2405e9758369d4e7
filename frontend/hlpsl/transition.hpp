// A transition's clauses to a rule on the role's state fact.
#pragma once

#include "frontend/hlpsl/clauses.hpp"

namespace sate::hlpsl {

Transition make_transition(Specification& spec, const Definition& role, const Clauses& clauses);

// state_role, the head of the role's state fact.
Symbol state_symbol(Specification& spec, const Definition& role);

}  // namespace sate::hlpsl
