// Prefers attacks in which each role has an agent of its own.
//
// The solver is as content with an agent that talks to itself, or with a server that is also the client, as
// with any other choice. A reader takes such a coincidence for the point of the attack. So for each one in a
// solution, the search asks for an attack in which no run has it. This affects only which attack is shown.
#pragma once

#include <set>

#include "engine/causal/search.hpp"

namespace sate::causal {

// Two parameters, or a parameter and an agent that the model names. A parameter is given by its usual agent,
// which is the same in all roles.
using Coincidence = std::pair<TermId, TermId>;

// What rules out one coincidence of the solution in all runs, which then joins those `tried`. It is empty if
// all have been tried.
std::vector<Separation> separate_agents(const Protocol& protocol, const ScopeSearch& search,
                                        const Solution& solution, std::set<Coincidence>& tried);

}  // namespace sate::causal
