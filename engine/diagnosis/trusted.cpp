#include "engine/diagnosis/trusted.hpp"

#include "sate/lists.hpp"

namespace sate::causal {

// The premise of a claim says who is not trusted.
TrustedRuns::TrustedRuns(CheckContext& context, const Refutes& refutes)
    : context_(context), refutes_(refutes) {
  for (const Goal& goal : context.protocol.goals)
    for (const Comparison differs :
         goal.premise && !goal.claim.empty() ? goal.premise->unequal : std::vector<Comparison>{})
      if (context.protocol.terms.is_ground(differs.right)) add_once(untrusted_, differs.right);
}

const Situation* TrustedRuns::first_unreached(const Situation& last, bool is_unreached) {
  const Role& role = context_.protocol.roles[last.role];
  if (!role.session_template) return nullptr;
  std::vector<const Situation*> suspects;  // the last first
  for (const Situation* step = &last; step != nullptr && !step->is_in_honest_run; step = step->previous) {
    const Guard& guard = step->transition->guard;
    if (guard.known.size() > parameters_chosen_by(role, *step->transition) || !guard.equal.empty() ||
        (step->previous != nullptr && !guard.unequal.empty()))
      suspects.push_back(step);
  }
  for (; !suspects.empty(); suspects.pop_back())
    if ((is_unreached && suspects.size() == 1) || is_ruled_out(*suspects.back())) return suspects.back();
  return nullptr;
}

// The step gets a fact to add, with the agents of its run. The one goal is broken by that fact.
bool TrustedRuns::is_ruled_out(const Situation& situation) {
  const auto [answer, is_new] = answers_.try_emplace(situation.transition);
  if (!is_new) return answer->second;
  Protocol marked = context_.protocol;
  Role& role = marked.roles[situation.role];
  const std::vector<TermId> agents =
      mapped(role.session_template.value().parameters, &Template::Parameter::variable);
  const TermId mark = marked.terms.make(marked.terms.symbol("passed#"), agents);
  for (std::size_t other = 0; other < role.transitions.size(); ++other)
    if (are_alternatives(role, situation.number, other)) role.transitions[other].adds.push_back(mark);
  Guard guard{.present = {mark}};
  for (const TermId agent : agents)
    for (const TermId other : untrusted_) guard.unequal.push_back({agent, other});
  marked.goals = {{.label = mark, .attacks = {{.guard = std::move(guard)}}}};
  return answer->second = refutes_(marked);
}

}  // namespace sate::causal
