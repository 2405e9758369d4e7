// A role stores what it cannot open, and accepts anything in its place. That is meant for a ticket, which it
// passes on. If it makes no use of the part, the model most likely gives it the wrong key.
#pragma once

#include <string>

#include "frontend/anb/memory.hpp"
#include "frontend/anb/roles.hpp"

namespace sate::anb {

// `memory` is that of the role after its last step.
void warn_of_unread_parts(ProtocolDraft& draft, const Narration& narration, const Script& script,
                          Memory& memory);

// "B has sk(B, A), which is not sk(A, B): ...", if the role has `lacking` but for the order of its arguments.
// If not, the hint is `otherwise`.
std::string hint_on_order(const ProtocolDraft& draft, const Memory& memory, TermId role, TermId lacking,
                          std::string otherwise = {});

}  // namespace sate::anb
