#include "frontend/hlpsl/events.hpp"

#include "sate/format.hpp"

namespace sate::hlpsl {
namespace {

std::string_view event_form(Symbol kind) {
  if (kind == sym::secret) return "secret(Value, label, {A,B})";
  if (kind == sym::witness) return "witness(Sender, Receiver, label, Value)";
  return kind == sym::request ? "request(Receiver, Sender, label, Value)"
                              : "wrequest(Receiver, Sender, label, Value)";
}

bool names_a_goal(const Specification& spec, const Node& label) {
  spec.budget.poll();
  for (const Node* section : spec.goals)
    for (const Node& goal : section->children)
      for (const Node& listed : goal.children)
        if (listed.text == label.text) return true;
  return false;
}

TermId read_agent(Specification& spec, ExpressionReader& reader, const Node& node) {
  const TermId agent = reader.read(node);
  if (!protocol::can_have_type(spec.terms, agent, type::agent))
    spec.log.warn(node.text, "type-mismatch",
                  about("'{}' is not an agent, so a typed check ignores this event", excerpt(node.text)),
                  "the first two arguments are the agents, the third the label, the fourth the value");
  return agent;
}

TermId read_secret(Specification& spec, ExpressionReader& reader, const Node& node) {
  if (without_groups(node).kind != Kind::braces) return reader.read(node);
  spec.log.warn(node.text, "set-as-message",
                "this secret is the set itself, which is never sent: its elements are not checked",
                "write one secret(...) for each value");
  return reader.read(node, Position::set);
}

// Anything but a set has no members, so that nobody may know the secret.
TermId read_sharers(Specification& spec, ExpressionReader& reader, const Node& node) {
  const TermId sharers = reader.read(node, Position::set);
  if (reader.can_be_set(sharers)) return sharers;
  spec.log.warn(node.text, "type-mismatch",
                about("'{}' is not a set, so the intruder may not know this secret even in its own sessions",
                      excerpt(node.text)),
                "put the agents who share the secret in braces: {A,B}");
  return spec.terms.make(spec.set_literal, {spec.set_type});
}

}  // namespace

TermId read_event(Specification& spec, const Definition& role, ExpressionReader& reader, const Node& call) {
  Terms& terms = spec.terms;
  const Symbol kind = terms.symbol(call[0].text);
  const std::size_t count = kind == sym::secret ? 3 : 4;
  const std::size_t label_at = count - 1;
  // AVISPA drops an event whose label is in no goal before it counts the arguments.
  if (call.size() != count + 1 && call.size() > label_at && !names_a_goal(spec, call[label_at])) {
    spec.log.warn(call[0].text, "argument-count",
                  about("this event is ignored: {} takes {} arguments", call[0].text, count),
                  formatted("write {}", event_form(kind)));
    return no_term;
  }
  if (!reader.has_arguments(call, count, event_form(kind))) return no_term;
  std::vector<TermId> arguments;
  if (kind == sym::secret)
    arguments = {read_secret(spec, reader, call[1]), reader.read_label(call[2]),
                 read_sharers(spec, reader, call[3])};
  else
    arguments = {read_agent(spec, reader, call[1]), read_agent(spec, reader, call[2]),
                 reader.read_label(call[3]), reader.read(call[4])};
  const TermId label = arguments[label_at - 1];
  if (terms.op(label) != Op::constant && terms.type(label) != type::protocol_id) {
    if (kind != sym::witness && terms.is_variable(label) && terms.type(label) == type::message)
      spec.log.omit(spec.log.place(call[label_at].text),
                    "attacks on an event whose label is of type message are not searched");
    spec.log.warn(call[label_at].text, "event-without-goal",
                  about("this event is ignored: '{}' is not a label", excerpt(call[label_at].text)),
                  formatted("write {}, with a constant of type protocol_id", event_form(kind)));
    return no_term;
  }
  if (kind == sym::request || kind == sym::wrequest) arguments.push_back(instance_variable(spec, role));
  return terms.make(kind, arguments);
}

}  // namespace sate::hlpsl
