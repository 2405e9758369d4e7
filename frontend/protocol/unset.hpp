// What a variable holds until something sets it: a dummy, which is one constant for each type, as in AVISPA.
#pragma once

#include <functional>
#include <string>

#include "sate/protocol.hpp"

namespace sate::protocol {

// In a rule of IF that changes X, the old value is called Dummy_X.
inline constexpr std::string_view old_value_prefix = "Dummy_";

// Gives the name that a dummy has in this model, from its usual one.
using DummyNamer = std::function<std::string(std::string usual)>;

// The dummy of a type. That of a compound type is a term made of dummies.
TermId dummy_value(Terms& terms, TermId type, const DummyNamer& namer);

// `value` with each dummy_msg that stands where `type` has a compound type replaced by that type's dummy.
// hlpsl2if writes dummy_msg for inv(text) and the like, and version 2.0 for every hash. That is not of the
// type, and so would block the role.
TermId with_typed_dummies(Terms& terms, TermId value, TermId type, const DummyNamer& namer);

// The type of the value that a variable has before a transition. It may still be the dummy, which no
// enumeration lists. So an enumeration gives way to message, and one inside a compound type gets the dummy
// too.
TermId type_of_old_value(Terms& terms, TermId declared, const DummyNamer& namer);

// Fills in the dummies and the aliases of a finished protocol. AVISPA marks both by their names alone.
void note_dummies(Protocol& protocol);

}  // namespace sate::protocol
