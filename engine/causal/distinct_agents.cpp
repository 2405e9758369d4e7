// A template's parameters get their values in the event that starts an instance, so only those events matter.
#include "engine/causal/distinct_agents.hpp"

#include <algorithm>

namespace sate::causal {

std::vector<Separation> DistinctAgents::next(const Solution& solution) {
  constexpr std::size_t most_tries = 10;  // enough for every pair of five roles
  if (tried_.size() == most_tries) return {};
  for (const EventId id : solution.events)
    for (const Coincidence& coincidence : coincidences_at(id, solution))
      if (tried_.insert(coincidence).second) return ruling_out(coincidence);
  return {};
}

// An auxiliary role is the intruder's tool, and its agents mean little to the reader.
std::span<const Template::Parameter> DistinctAgents::chosen_at(EventId id) const {
  const Event& event = search_.scenario().events[id];
  if (event.kind != Event::Kind::step) return {};
  const Role& role = protocol_.roles[protocol_.instances[event.owner].role];
  if (!role.session_template || is_auxiliary(role)) return {};
  return std::span(role.session_template->parameters)
      .first(parameters_chosen_by(role, role.transitions[event.rule]));
}

std::vector<DistinctAgents::Coincidence> DistinctAgents::coincidences_at(EventId id,
                                                                         const Solution& solution) const {
  std::vector<Coincidence> found;
  IdMap<TermId, TermId> first_parameters;  // by agent
  for (const auto [variable, usual] : chosen_at(id)) {
    const TermId agent = search_.value_in(solution, search_.scenario().events[id].values.find(variable));
    if (agent == intruder_name) continue;
    if (protocol_.terms.origin(agent) == Origin::declared &&
        !contains(protocol_.notes.spelling.unnamed_agents, agent))
      found.emplace_back(usual, agent);
    else if (const auto [first, is_new] = first_parameters.try_emplace(agent, usual); !is_new)
      found.emplace_back(first->second, usual);
  }
  return found;
}

std::vector<Separation> DistinctAgents::ruling_out(Coincidence coincidence) const {
  std::vector<Separation> separations;
  for (EventId id = 0; id < search_.scenario().events.size(); ++id) {
    const auto term_for = [&](TermId agent) {
      if (protocol_.terms.origin(agent) == Origin::declared) return agent;
      const std::span<const Template::Parameter> parameters = chosen_at(id);
      const auto found = std::ranges::find(parameters, agent, &Template::Parameter::usual);
      return found == parameters.end() ? no_term : search_.scenario().events[id].values.find(found->variable);
    };
    const Separation separation{id, term_for(coincidence.first), term_for(coincidence.second)};
    if (separation.left != no_term && separation.right != no_term) separations.push_back(separation);
  }
  return separations;
}

}  // namespace sate::causal
