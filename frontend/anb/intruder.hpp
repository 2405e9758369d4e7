// What the intruder of an AnB model has beyond the Dolev-Yao rules.
#pragma once

#include <vector>

#include "frontend/anb/roles.hpp"

namespace sate::anb {

// The intruder may play every variable role, and so has that role's Knowledge with i as the player and
// anybody as the other agents. The intruder also has the public functions of the channels, and its own
// private keys for them.
void add_initial_knowledge(ProtocolDraft& draft, const Narration& narration);

// Whether the intruder can build the term from the agents' names and these constants.
bool is_public(const Terms& terms, TermId term, const IdSet<TermId>& constants);

// The constant agents whose names are in the Knowledge of no variable role, so that the intruder starts
// without them.
std::vector<TermId> unnamed_agents(const Terms& terms, const Narration& narration);

}  // namespace sate::anb
