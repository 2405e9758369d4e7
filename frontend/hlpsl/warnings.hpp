// Warns of what is valid HLPSL, but is so rarely meant that it is more likely a slip which changes the
// verdict.
#pragma once

#include "frontend/hlpsl/clauses.hpp"

namespace sate::hlpsl {

// A channel that carries messages both ways, in a role that has another for one of them.
void check_channels(Specification& spec, const Definition& role, const std::vector<Clauses>& written);

// X' := new() in a transition that sends X and not X'.
void check_old_values(Specification& spec, const Definition& role, const Clauses& clauses);

// An event whose first agent is not the one who raises it.
void check_event_agent(Specification& spec, const Definition& role, const Node& call);

}  // namespace sate::hlpsl
