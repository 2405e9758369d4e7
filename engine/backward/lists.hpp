// The rules for an equation between untyped lists, in which pairing is associative and a variable may stand
// for several parts. X.Y = a.b.c has the two solutions X = a and X = a.b, and two long lists have thousands.
// So the rules first draw what holds however the lists are split, which often refutes all the ways at once.
#pragma once

#include "engine/backward/knowledge.hpp"

namespace sate::backward {

Status examine(PartialRun& run, const Placement& flaw, Repairs& repairs);
// Both sides are pairs.
Status solve_lists(PartialRun& run, const Equality& flaw, Repairs& repairs);

}  // namespace sate::backward
