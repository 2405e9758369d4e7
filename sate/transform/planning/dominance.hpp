// An action dominates another if it has the same effects and needs no more. It can then stand in for that one
// in every plan, so no goal is lost without the other, and no plan gets longer. An intruder may fill a field
// with an atom of its own, or with any of a hundred ciphers that it has overheard. If the choice makes no
// difference to what follows, the atom dominates them all.
#pragma once

#include <vector>

#include "sate/budget.hpp"
#include "sate/task.hpp"

namespace sate::planning {

// A flag for each action that is to be kept. Of equal actions that is the first. The search for a dominating
// action has a limit, so a few dominated ones may be kept too. No action has conditional effects.
std::vector<bool> undominated(const std::vector<Action>& actions, const Budget& budget);

}  // namespace sate::planning
