// How an AnB model narrows the question: by its `where` clauses, and by roles that the intruder cannot play.
#pragma once

#include <vector>

#include "frontend/anb/roles.hpp"

namespace sate::anb {

// Also warns if constant roles keep from the intruder what looks public. This comes after
// add_initial_knowledge.
void add_restrictions(ProtocolDraft& draft, const Narration& narration, const std::vector<Script>& scripts);

}  // namespace sate::anb
