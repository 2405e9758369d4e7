#include "engine/causal/coverage.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace sate::causal {

Coverage::Coverage(const Protocol& protocol) {
  for (const Role& role : protocol.roles)
    transitions.emplace_back(role.transitions.size(), is_auxiliary(role) ? Seen::happens : Seen::unknown);
  for (const Goal& goal : protocol.goals) goals.push_back(goal.premise ? Seen::unknown : Seen::happens);
  if (!protocol.source_replay) return;
  has_run_ = mapped(protocol.source_replay->milestones(), &Milestone::is_in_opening);
  note_milestones(protocol.source_replay->milestones());
}

void Coverage::note_milestones(const std::vector<Milestone>& milestones) {
  std::set<std::pair<std::size_t, std::size_t>> wanted;
  for (std::size_t number = 0; number < milestones.size(); ++number)
    if (!has_run_[number])
      wanted.insert(milestones[number].transitions.begin(), milestones[number].transitions.end());
  for (std::size_t role = 0; role < transitions.size(); ++role)
    for (std::size_t transition = 0; transition < transitions[role].size(); ++transition)
      if (!wanted.contains({role, transition})) transitions[role][transition] = Seen::happens;
}

void Coverage::note(const CheckContext& context, const ScopeSearch& search, const Solution& solution) {
  const SourceReplay* const source = context.protocol.source_replay.get();
  for (const EventId id : solution.events) {
    const Event& event = search.scenario().events[id];
    if (event.kind != Event::Kind::step) {
      goals[event.owner] = Seen::happens;
      continue;
    }
    const std::size_t role = context.protocol.instances[event.owner].role;
    if (source != nullptr) {
      for (std::size_t number = 0; number < has_run_.size(); ++number)
        if (contains(source->milestones()[number].transitions,
                     std::pair<std::size_t, std::size_t>(role, event.rule)))
          has_run_[number] = true;
      continue;
    }
    // The user has written one step, and it is enough that it can be taken in some way.
    for (std::size_t other = 0; other < transitions[role].size(); ++other)
      if (are_alternatives(context.protocol.roles[role], event.rule, other))
        transitions[role][other] = Seen::happens;
  }
  if (source != nullptr) note_milestones(source->milestones());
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
