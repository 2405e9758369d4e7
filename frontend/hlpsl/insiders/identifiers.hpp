// Many models name a user by a second constant beside the agent's name, as in session(a, b, ida, idb). An
// insider has such an identifier of its own, whereas a tag is the same for all users. Nothing in HLPSL tells
// the two apart, so this goes by the names and by the file's other sessions.
#pragma once

#include "frontend/hlpsl/insiders/cast.hpp"

namespace sate::hlpsl::insiders {

// Whether a call passes the constant as mere data: it is no party, key, function or label of a goal.
bool may_be_identifier(const World& world, const Cast& cast, TermId constant);

// Whether its name ends in those of two members, as salt_ab does. Such a value differs from peer to peer, but
// does not say whose a key is that is made from it.
bool is_named_after_pair(const World& world, const Cast& cast, TermId constant);

// The member whom the constant identifies, or null.
const Member* identified_by(const World& world, const Cast& cast, TermId constant);

}  // namespace sate::hlpsl::insiders
