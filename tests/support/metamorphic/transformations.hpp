// Changes to a protocol whose effect on the answer is known without knowing the answer.
#pragma once

#include <random>

#include "sate/protocol.hpp"

namespace sate::metamorphic {

// Each transition also sends a secret of its own. The only goals are the secrecy of these, in the order of
// the roles and their transitions, so a goal is broken exactly if its transition can fire.
Protocol with_leaks(Protocol protocol);

// The intruder also knows one of the model's constants, or its inverse.
Protocol with_more_knowledge(Protocol protocol, std::mt19937& random);

// One of the instances has a twin.
Protocol with_another_instance(Protocol protocol, std::mt19937& random);

// Constants and variables have other names and numbers, and every list whose order means nothing has another
// order. Roles, transitions and goals keep their names.
Protocol renamed_and_reordered(Protocol protocol, std::mt19937& random);

// What an untyped check is sure to keep of the typed runs. It has more matches, and a match can block a run:
// a universal variable takes more values, and (a.b).c equals a.(b.c).
struct Untyping {
  bool keeps_runs = false;
  bool keeps_attacks = false;  // on every goal, and not only on secrecy
};

Untyping effect_of_untyping(const Protocol& protocol);

}  // namespace sate::metamorphic
