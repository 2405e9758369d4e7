// What the intruder can do with the symbols of a file: rows of the signature where they can say it, and
// otherwise roles (sate/transform/rule_role.hpp), with which no bounded search is exhaustive.
#pragma once

#include "frontend/proverif/translation/theory.hpp"
#include "sate/protocol.hpp"

namespace sate::proverif {

// The protocol must have all its own roles and instances.
void add_intruder(Protocol& protocol, const Program& program, const Theory& theory, Splitter& splitter);

}  // namespace sate::proverif
