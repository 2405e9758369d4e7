#pragma once

#include <algorithm>

#include "sate/protocol.hpp"

namespace sate {

// Calls `visit` on every term of a Protocol, const or not.
template <class AnyProtocol, class Visit>
void for_each_protocol_term(AnyProtocol& protocol, Visit visit) {
  for (auto& role : protocol.roles) {
    for (auto& transition : role.transitions) {
      for_each_term(transition, visit);
      for (auto* list : {&transition.fresh, &transition.recipients}) std::ranges::for_each(*list, visit);
      for (auto& remark : transition.remarks) std::ranges::for_each(remark.terms, visit);
      visit(transition.sender);
    }
    if (!role.session_template) continue;
    visit(role.session_template->player);
    for (auto& [variable, usual] : role.session_template->parameters)
      for (auto* term : {&variable, &usual}) visit(*term);
  }
  for (auto& instance : protocol.instances)
    for (auto* term : {&instance.agent, &instance.state, &instance.id}) visit(*term);
  for (auto* list : {&protocol.knowledge, &protocol.schemas, &protocol.facts})
    std::ranges::for_each(*list, visit);
  for (auto& goal : protocol.goals) {
    if (goal.label != no_term) visit(goal.label);
    if (goal.premise) for_each_guard_term(*goal.premise, visit);
    for (auto& query : goal.queries) {
      for_each_guard_term(query.premises, visit);
      for (auto& alternative : query.alternatives) for_each_justification_term(alternative, visit);
      std::ranges::for_each(query.violation.terms, visit);
      visit(query.other_instance);
    }
    for (auto& attack : goal.attacks) {
      for_each_guard_term(attack.guard, visit);
      std::ranges::for_each(attack.violation.terms, visit);
    }
  }
}

}  // namespace sate
