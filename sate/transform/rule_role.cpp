#include "sate/transform/rule_role.hpp"

#include "sate/format.hpp"

namespace sate {

void add_rule_role(Protocol& protocol, const Destructor& rule) {
  if (!rule.is_public) return;
  Terms& terms = protocol.terms;
  const std::string name(terms.name(rule.head));
  const Symbol head = terms.symbol(formatted("state#{}", protocol.roles.size()));
  const TermId state = terms.make(head, {terms.variable("#id", type::nat)});
  const TermId id = terms.constant(formatted("rule#{}", protocol.roles.size()), type::nat);
  protocol.instances.push_back({protocol.roles.size(), intruder_name, terms.make(head, {id}), id, 1});
  const auto turn_in = [&](unsigned phase) {
    return Transition{.label = phase == 0 ? name : formatted("{}_{}", name, phase),
                      .before = state,
                      .after = state,
                      .guard = {.known = rule.arguments},
                      .sends = {rule.result},
                      .phase = phase,
                      .sender = intruder_name,
                      .recipients = {intruder_name}};
  };
  protocol.roles.push_back({.name = name,
                            .slots = {"SID"},
                            .transitions = mapped(phases_of(protocol), turn_in),
                            .session_template = Template{.player = intruder_name, .is_auxiliary = true}});
}

}  // namespace sate
