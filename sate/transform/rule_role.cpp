#include "sate/transform/rule_role.hpp"

#include "sate/format.hpp"

namespace sate {

void add_intruder_role(Protocol& protocol, Transition step, Multiplicity turns) {
  Terms& terms = protocol.terms;
  const Symbol head = terms.symbol(formatted("state#{}", protocol.roles.size()));
  const auto state = [&](std::string_view number, TermId instance) {
    return terms.make(head, {terms.constant(number, type::nat), instance});
  };
  const TermId id = terms.constant(formatted("rule#{}", protocol.roles.size()), type::nat);
  protocol.instances.push_back({protocol.roles.size(), intruder_name, state("0", id), id, 1});
  step.before = state("0", terms.variable("#id", type::nat));
  step.after = turns == Multiplicity::many ? step.before : state("1", terms.args(step.before).back());
  step.phase = any_phase;
  step.sender = intruder_name;
  step.recipients.assign(step.sends.size(), intruder_name);
  protocol.roles.push_back({.name = step.label,
                            .slots = {"Step", "SID"},
                            .transitions = {step},
                            .session_template = Template{.player = intruder_name, .is_auxiliary = true}});
}

void add_rule_role(Protocol& protocol, const Destructor& rule) {
  if (!rule.is_public) return;
  add_intruder_role(protocol,
                    {.label = std::string(protocol.terms.name(rule.head)),
                     .guard = {.known = rule.arguments},
                     .sends = {rule.result}},
                    Multiplicity::many);
}

}  // namespace sate
