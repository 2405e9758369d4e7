// Many models name a user by a constant of type text beside his agent, as in session(a, b, ida, idb). An
// insider has such an identifier of his own, whereas a tag is the same for all users. Nothing in HLPSL tells
// the two apart, so this goes by the names and by the file's other sessions.
#pragma once

#include "frontend/hlpsl/insiders/cast.hpp"

namespace sate::hlpsl::insiders {

// Whether a call passes the constant as mere data: it is no agent, key, function, label or numeral.
bool may_be_identifier(const World& world, TermId constant);

// The member whom the constant identifies, or null.
const Member* identified_by(const World& world, const Cast& cast, TermId constant);

}  // namespace sate::hlpsl::insiders
