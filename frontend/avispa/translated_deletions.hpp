// Finds the elements that each transition deletes from sets, in IF that hlpsl2if wrote.
//
// An IF rule can delete only a fact that it finds, and puts back the facts that it only tests. So hlpsl2if
// writes a transition with deletions as several rules, one for each case: an untested element is in its set
// or not, and (in version 2.0) a deleted element equals a tested one or not. Those rules are made one
// transition again. A case that never arises is no dead transition, and version 2.0 would put deleted
// elements back in some cases.
#pragma once

#include "sate/budget.hpp"
#include "sate/protocol.hpp"

namespace sate::avispa {

// The transitions must still have their contains facts as they were written, on both sides of the rule.
void restore_set_deletions(Role& role, const Terms& terms, Budget& budget);

}  // namespace sate::avispa
