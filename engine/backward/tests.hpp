// The rules for shared facts and negated tests. A variable that gets no value ends up as an atom that differs
// from all else. So two terms count as equal only once the bindings have made them the same, and until then a
// negated test or a deletion is no threat. The test X != a, for example, is idle until X gets the value a,
// and then it ends the branch.
#pragma once

#include "engine/backward/control.hpp"

namespace sate::backward {

Status examine(PartialRun& run, const Difference& flaw, Repairs& repairs);
Status examine(PartialRun& run, ControlRules& control, const Presence& flaw, Repairs& repairs);
Status examine(PartialRun& run, const Persistence& flaw, Repairs& repairs);
Status examine(PartialRun& run, ControlRules& control, const Absence& flaw, Repairs& repairs);
Status examine(PartialRun& run, const Unjustified& flaw, Repairs& repairs);

}  // namespace sate::backward
