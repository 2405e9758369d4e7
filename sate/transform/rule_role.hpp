// A rewrite rule that builds a new term, as this one does for blind signatures:
//
//   unblind(sign(blind(m, r), k), r) -> sign(m, k)
//
// Its results can feed it again without end, so the searches cannot list them as they do the parts of a
// message. The rule therefore becomes a role, which receives the arguments and sends the result, in a loop.
// That is just what the intruder can do with the rule. The prover covers any number of turns. A search covers
// those within the loop bound, and so finds attacks, but does not call the lack of one exhaustive.
#pragma once

#include <algorithm>

#include "sate/protocol.hpp"

namespace sate {

// Adds a role with this one step, which its instance takes in any phase, `once` or in a loop. This comes
// after the protocol has got all its own instances.
void add_intruder_role(Protocol& protocol, Transition step, Multiplicity turns);
void add_rule_role(Protocol& protocol, const Destructor& rule);

inline bool is_rule_role(const Role& role) {
  return is_auxiliary(role) && role.transitions.size() == 1 &&
         role.transitions[0].before == role.transitions[0].after;
}

inline bool has_rule_roles(const Protocol& protocol) {
  return std::ranges::any_of(protocol.roles, is_rule_role);
}

}  // namespace sate
