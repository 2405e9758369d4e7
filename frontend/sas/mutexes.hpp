// The mutex groups that a file claims. A wrong one would lose plans, so each is proved by induction over the
// actions before it is used.
#pragma once

#include <vector>

#include "sate/budget.hpp"
#include "sate/task.hpp"

namespace sate::sas {

// Each group, and the initial state, must be sorted.
void add_proved_groups(Task& task, std::vector<std::vector<Fluent>> claimed, const Budget& budget);

}  // namespace sate::sas
