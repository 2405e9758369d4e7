#include "engine/causal/coverage.hpp"

#include <algorithm>

namespace sate::causal {

Coverage::Coverage(const Protocol& protocol) {
  for (const Role& role : protocol.roles)
    transitions.emplace_back(role.transitions.size(), is_auxiliary(role) ? Seen::happens : Seen::unknown);
  for (const Goal& goal : protocol.goals) goals.push_back(goal.premise ? Seen::unknown : Seen::happens);
}

void Coverage::note(const CheckContext& context, const ScopeSearch& search, const Solution& solution) {
  for (const EventId id : solution.events) {
    const Event& event = search.scenario().events[id];
    if (event.kind != Event::Kind::step) {
      goals[event.owner] = Seen::happens;
      continue;
    }
    // The user has written one step, and it is enough that it can be taken in some way.
    const std::size_t role = context.protocol.instances[event.owner].role;
    for (std::size_t other = 0; other < transitions[role].size(); ++other)
      if (are_alternatives(context.protocol.roles[role], event.rule, other))
        transitions[role][other] = Seen::happens;
  }
}

bool Coverage::is_settled(const CheckContext& context) const {
  for (std::size_t goal = 0; goal < goals.size(); ++goal)
    if (context.selected[goal] && goals[goal] == Seen::unknown) return false;
  return std::ranges::none_of(transitions,
                              [](const std::vector<Seen>& role) { return contains(role, Seen::unknown); });
}

bool Coverage::has_dead() const {
  return contains(goals, Seen::never_happens) ||
         std::ranges::any_of(
             transitions, [](const std::vector<Seen>& role) { return contains(role, Seen::never_happens); });
}

}  // namespace sate::causal
