// A template's parameters get their values in the event that starts an instance, so only those events matter.
#include "engine/causal/distinct_agents.hpp"

#include <algorithm>

namespace sate::causal {
namespace {

// An auxiliary role is the intruder's tool, and its agents mean little to the reader.
std::span<const Template::Parameter> chosen_at(const Protocol& protocol, const Event& event) {
  if (event.kind != Event::Kind::step) return {};
  const Role& role = protocol.roles[protocol.instances[event.owner].role];
  if (!role.session_template || is_auxiliary(role)) return {};
  return std::span(role.session_template->parameters)
      .first(parameters_chosen_by(role, role.transitions[event.rule]));
}

std::vector<Coincidence> coincidences_at(const Protocol& protocol, const ScopeSearch& search,
                                         const Event& event, const Solution& solution) {
  std::vector<Coincidence> found;
  IdMap<TermId, TermId> first_parameters;  // by agent
  for (const auto [variable, usual] : chosen_at(protocol, event)) {
    const TermId agent = search.value_in(solution, event.values.find(variable));
    if (agent == intruder_name) continue;
    if (protocol.terms.origin(agent) == Origin::declared &&
        !contains(protocol.notes.spelling.unnamed_agents, agent))
      found.emplace_back(usual, agent);
    else if (const auto [first, is_new] = first_parameters.try_emplace(agent, usual); !is_new)
      found.emplace_back(first->second, usual);
  }
  return found;
}

std::vector<Separation> ruling_out(const Protocol& protocol, const Scenario& scenario,
                                   Coincidence coincidence) {
  std::vector<Separation> separations;
  for (EventId id = 0; id < scenario.events.size(); ++id) {
    const auto term_for = [&](TermId agent) {
      if (protocol.terms.origin(agent) == Origin::declared) return agent;
      const std::span<const Template::Parameter> parameters = chosen_at(protocol, scenario.events[id]);
      const auto found = std::ranges::find(parameters, agent, &Template::Parameter::usual);
      return found == parameters.end() ? no_term : scenario.events[id].values.find(found->variable);
    };
    const Separation separation{id, term_for(coincidence.first), term_for(coincidence.second)};
    if (separation.left != no_term && separation.right != no_term) separations.push_back(separation);
  }
  return separations;
}

}  // namespace

std::vector<Separation> separate_agents(const Protocol& protocol, const ScopeSearch& search,
                                        const Solution& solution, std::set<Coincidence>& tried) {
  constexpr std::size_t most_tries = 10;  // enough for every pair of five roles
  if (tried.size() == most_tries) return {};
  const Scenario& scenario = search.scenario();
  for (const EventId id : solution.events)
    for (const Coincidence& coincidence : coincidences_at(protocol, search, scenario.events[id], solution))
      if (tried.insert(coincidence).second) return ruling_out(protocol, scenario, coincidence);
  return {};
}

}  // namespace sate::causal
