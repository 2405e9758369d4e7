// A statement is dead if no transition that executes it can fire. One that has no transition at all is dead
// in every scenario: the reader has found that no values lead to it.
#include "engine/diagnosis/statements.hpp"

#include <algorithm>

#include "engine/trace/notation.hpp"
#include "sate/format.hpp"

namespace sate::causal {
namespace {

// The messages that the statement's step accepts, with its tests worked into them.
std::string awaited_by(const Protocol& protocol, const Milestone& dead) {
  if (dead.transitions.empty()) return {};
  const auto [role, transition] = dead.transitions.front();
  const std::vector<TermId>& messages = protocol.roles[role].transitions[transition].guard.known;
  const Notation notation(protocol);
  return joined(filtered(messages, [&](TermId message) { return !protocol.terms.is_variable(message); }),
                " and ", [&](TermId message) { return notation.item(message).text; });
}

bool may_raise_premise(const Protocol& protocol, const Milestone& milestone, const Goal& goal) {
  return goal.premise && !goal.premise->present.empty() &&
         std::ranges::any_of(milestone.transitions, [&](const auto& at) {
           return std::ranges::any_of(protocol.roles[at.first].transitions[at.second].adds, [&](TermId fact) {
             return may_agree(protocol.terms, fact, goal.premise->present.front());
           });
         });
}

}  // namespace

void add_dead_statements(const Protocol& protocol, const Coverage& coverage, Result& result) {
  const std::vector<Milestone>& milestones = protocol.source_replay->milestones();
  const auto is_dead = [&](const Milestone& milestone) {
    return !milestone.is_in_opening && std::ranges::all_of(milestone.transitions, [&](const auto& at) {
      return coverage.transitions[at.first][at.second] == Seen::never_happens;
    });
  };
  for (const Milestone& milestone : milestones) {
    if (!is_dead(milestone)) continue;
    DeadTransition dead{.role = milestone.process, .place = milestone.place};
    if (milestone.previous && is_dead(milestones[*milestone.previous])) {
      dead.reason = "the process never gets this far";
      dead.cause = milestones[*milestone.previous].place;
    } else {
      dead.first = true;
      dead.awaited = awaited_by(protocol, milestone);
      if (!milestone.hurdles.empty())
        dead.reason =
            (milestone.transitions.empty() ? "no values get past " : "no run gets past ") + milestone.hurdles;
    }
    result.dead_transitions.push_back(std::move(dead));
    for (std::size_t goal = 0; goal < result.goals.size(); ++goal)
      if (GoalResult& idle = result.goals[goal]; !idle.exercised && idle.cause.line == 0 &&
                                                 may_raise_premise(protocol, milestone, protocol.goals[goal]))
        idle.cause = milestone.place;
  }
}

}  // namespace sate::causal
