// Whether a model has the events that its goals look at, and the goals for its events.
#pragma once

#include <vector>

#include "frontend/diagnostic_log.hpp"
#include "frontend/protocol/goals.hpp"
#include "sate/budget.hpp"

namespace sate::protocol {

// Warns of goals that no event can break and of events that no goal looks at.
void compare_goals_with_events(const Protocol& protocol, const std::vector<Event>& events, DiagnosticLog& log,
                               Budget& budget);

}  // namespace sate::protocol
