// Prefers attacks in which each role has an agent of its own.
//
// The solver is as content with an agent who talks to himself, or with a server who is also the client, as
// with any other choice. A reader takes such a coincidence for the point of the attack. So for each one in a
// solution, the search asks for an attack in which no run has it. This affects only which attack is shown.
#pragma once

#include <set>

#include "engine/causal/search.hpp"

namespace sate::causal {

class DistinctAgents {
 public:
  DistinctAgents(const Protocol& protocol, const CausalSearch& search)
      : protocol_(protocol), search_(search) {}

  // What rules out one coincidence of the solution in all runs. It is empty if all have been tried.
  std::vector<Separation> next(const Solution& solution);

 private:
  // Two parameters, or a parameter and an agent that the model names. A parameter is given by its usual
  // agent, which is the same in all roles.
  using Coincidence = std::pair<TermId, TermId>;

  std::span<const Template::Parameter> chosen_at(EventId id) const;
  std::vector<Coincidence> coincidences_at(EventId id, const Solution& solution) const;
  std::vector<Separation> ruling_out(Coincidence coincidence) const;

  const Protocol& protocol_;
  const CausalSearch& search_;
  std::set<Coincidence> tried_;
};

}  // namespace sate::causal
