#include "frontend/hlpsl/clauses.hpp"

#include <algorithm>

#include "sate/format.hpp"

namespace sate::hlpsl {
namespace {

using avispa::excerpt;

bool is_event_name(std::string_view name) {
  return name == "secret" || name == "witness" || name == "request" || name == "wrequest";
}

std::string_view event_form(Symbol kind) {
  if (kind == sym::secret) return "secret(Value, label, {A,B})";
  if (kind == sym::witness) return "witness(Sender, Receiver, label, Value)";
  return kind == sym::request ? "request(Receiver, Sender, label, Value)"
                              : "wrequest(Receiver, Sender, label, Value)";
}

class ClauseReader {
 public:
  ClauseReader(Model& model, const Definition& role)
      : model_(model),
        terms_(model.terms),
        findings_(model.findings),
        role_(role),
        reader_(model, role, true) {}

  Clauses read(std::string_view label, std::string_view where, const Node& conditions, const Node* actions) {
    clauses_.label = label;
    clauses_.where = where;
    findings_.require(conditions.size(), role_size_limit, "conditions in one transition", where);
    for (const Node& condition : conditions.children) read_condition(condition, true);
    clauses_.guard_uses = reader_.uses().size();
    if (actions != nullptr) {
      findings_.require(actions->size(), role_size_limit, "actions in one transition", where);
      for (const Node& action : actions->children) read_action(without_groups(action));
    }
    clauses_.uses = reader_.uses();
    return std::move(clauses_);
  }

 private:
  void read_condition(const Node& node, bool positive) {
    model_.budget.poll();
    switch (node.kind) {
      case Kind::error: return;
      case Kind::group: return read_condition(node[0], positive);
      case Kind::call: return read_predicate(node, positive);
      case Kind::equal:
      case Kind::unequal: {
        const Comparison sides{read_tested(node[0]), read_tested(node[1])};
        const bool equal = positive == (node.kind == Kind::equal);
        return (equal ? clauses_.guard.equal : clauses_.guard.unequal).push_back(sides);
      }
      case Kind::at_most:
        return findings_.error(node.text, "the comparison <= (leq) is not supported: numbers have no order",
                               "compare with = or /=, in one transition for each case");
      case Kind::assignment:
        return findings_.error(node.text, "an assignment cannot be a condition",
                               "compare with =, or move the assignment after =|>");
      default:
        return findings_.error(node.text, formatted("'{}' is not a condition", excerpt(node.text)),
                               "a condition is a comparison, a reception such as RCV(X'), or in(X, Set)");
    }
  }

  void read_predicate(const Node& call, bool positive) {
    if (call.calls("not")) {
      if (reader_.has_arguments(call, 1, "not(Condition)")) read_condition(call[1], !positive);
    } else if (call.calls("in")) {
      if (!reader_.has_arguments(call, 2, "in(Element, Set)")) return;
      const TermId element = read_tested(call[1]);
      const TermId set = without_set_operators(reader_.read_set(call[2]), call[2]);
      (positive ? clauses_.guard.present : clauses_.guard.absent)
          .push_back(terms_.make(sym::contains, {element, set}));
    } else if (is_event_name(call[0].text)) {
      findings_.error(call[0].text, formatted("{} is an action, not a condition", call[0].text),
                      "move it after =|>");
    } else if (!is_communication(call)) {
      const TermId fact = without_set_operators(read_user_fact(call), call);
      (positive ? clauses_.guard.present : clauses_.guard.absent).push_back(fact);
    } else if (positive) {
      clauses_.guard.known.push_back(without_set_operators(read_communicated(call), call));
    } else {
      findings_.error(call.text, "a negated reception (not iknows) is not supported",
                      "receive the message, and compare it with /=");
    }
  }

  TermId read_tested(const Node& node) { return without_set_operators(reader_.read(node), node); }

  bool has_set_operator(TermId term) const {
    const Symbol head = terms_.head(term);
    return head == model_.set_literal || head == model_.insertion || head == model_.removal ||
           std::ranges::any_of(terms_.args(term), [&](TermId part) { return has_set_operator(part); });
  }

  TermId without_set_operators(TermId term, const Node& node) {
    if (!has_set_operator(term)) return term;
    findings_.error(node.text, "a condition cannot make or change a set",
                    "concatenate with dots (A.B), give braces a key ({M}_K), or keep the set in a variable");
    return reader_.unknown();
  }

  // Whether the call is on a channel. A variable that is no channel is reported here.
  bool is_communication(const Node& call) {
    const Node& callee = call[0];
    if (callee.text == "iknows") return true;
    if (callee.kind == Kind::name && !avispa::is_capital(callee.text[0]) &&
        role_.find(callee.text) == nullptr)
      return false;
    if (is_misspelt_keyword(callee)) return true;
    const Variable* variable = reader_.read_variable(callee);
    if (variable != nullptr && variable->type != type::channel)
      findings_.error(callee.text,
                      formatted("'{}' is used as a channel, but its type is {}", variable->name,
                                avispa::in_hlpsl(terms_, variable->type)),
                      variable->type == type::hash_func ? "assign or compare its result, as in X' := H(M)"
                                                        : "declare it as channel(dy)");
    return true;
  }

  static std::vector<std::string_view> predicate_names() {
    return {"secret", "witness", "request", "wrequest", "in", "not", "iknows"};
  }

  bool is_misspelt_keyword(const Node& callee) {
    if (callee.kind != Kind::name || role_.find(callee.text) != nullptr) return false;
    const std::string near = avispa::nearest_name(callee.text, predicate_names());
    if (!near.empty())
      findings_.error(callee.text, formatted("'{}' is neither a channel nor a keyword", callee.text),
                      formatted("did you mean '{}'?", near));
    return !near.empty();
  }

  TermId read_communicated(const Node& call) {
    if (call.size() == 1) {
      findings_.error(call.text, "the message is missing",
                      "to wait for nothing in particular, receive start");
      return reader_.unknown();
    }
    const Variable* channel = role_.find(call[0].text);
    if (call.size() > 2 && channel != nullptr)
      findings_.warn(call[2].text, "argument-count", "a channel carries one message: the rest is ignored",
                     "concatenate the parts with dots instead of commas");
    return reader_.read(call[1]);
  }

  TermId read_user_fact(const Node& call) {
    const std::string_view name = call[0].text;
    for (const std::string_view function : {"new", "cons", "delete", "xor", "exp", "inv"})
      if (name == function) {
        findings_.error(call.text, formatted("the result of {}(...) goes nowhere", name),
                        formatted("assign it: X' := {}({})", name, name == "new" ? "" : "..."));
        return reader_.unknown();
      }
    std::vector<std::string_view> meant = predicate_names();
    for (const Variable& variable : role_.variables)
      if (variable.type == type::channel) meant.push_back(variable.name);
    if (const std::string near = avispa::nearest_name(name, meant); !near.empty())
      findings_.warn(name, "unknown-predicate", formatted("'{}' is read as a predicate of your own", name),
                     formatted("did you mean '{}'?", near));
    return user_fact(model_, name, reader_.read_arguments(call));
  }

  void read_action(const Node& node) {
    model_.budget.poll();
    if (node.kind == Kind::error) return;
    if (node.kind == Kind::assignment) return read_assignment(node);
    if (node.kind == Kind::equal && node[0].kind == Kind::primed)
      return findings_.error(node.text, "an assignment is written with :=",
                             formatted("write {} := {}", node[0].text, excerpt(node[1].text)));
    if (node.kind == Kind::equal || node.kind == Kind::unequal || node.calls("in") || node.calls("not"))
      return findings_.error(node.text, "a condition cannot be an action",
                             "move it before =|>, or assign as in X' := Value");
    if (node.kind != Kind::call)
      return findings_.error(node.text, formatted("'{}' is not an action", excerpt(node.text)),
                             "an action is an assignment X' := M, a sending SND(M), or an event");
    if (is_event_name(node[0].text))
      read_event(node);
    else if (is_communication(node))
      clauses_.sends.push_back(read_communicated(node));
    else
      clauses_.facts.push_back(read_user_fact(node));
  }

  void read_assignment(const Node& node) {
    const Node& target = node[0];
    const bool is_name = target.kind == Kind::name || target.kind == Kind::primed;
    const Variable* variable = is_name ? reader_.read_variable(target) : nullptr;
    if (!is_name)
      findings_.error(target.text, "only one variable can be assigned",
                      "to take a message apart, compare it before =|>, as in M = X'.Y'");
    else if (variable != nullptr && target.kind == Kind::name)
      findings_.error(target.text, "the variable that gets a new value needs a prime",
                      formatted("write {}' :=", target.text));
    else if (variable != nullptr && variable->type == type::channel)
      findings_.error(target.text, "a channel cannot be assigned",
                      formatted("send with {}(M)", variable->name));
    const Node& source = without_groups(node[1]);
    TermId value = no_term;
    if (source.calls("new")) {
      reader_.has_arguments(source, 0, "X' := new()");
    } else {
      if (source.text == "new") findings_.error(source.text, "new needs its brackets", "write new()");
      const bool is_set = variable != nullptr && variable->type == model_.set_type;
      value = reader_.read(source, is_set ? Position::set : Position::message);
    }
    if (variable != nullptr)
      clauses_.assignments.push_back({role_.by_name.at(variable->name), value, node.text});
  }

  bool names_a_goal(const Node& label) const {
    for (const Node* section : model_.goals)
      for (const Node& goal : section->children)
        for (const Node& listed : goal.children)
          if (listed.text == label.text) return true;
    return false;
  }

  // AVISPA drops an event whose label is in no goal before it counts the arguments.
  void read_event(const Node& call) {
    const Symbol kind = terms_.symbol(call[0].text);
    const std::size_t count = kind == sym::secret ? 3 : 4;
    const std::size_t label_at = count - 1;
    if (call.size() != count + 1 && call.size() > label_at && !names_a_goal(call[label_at]))
      return findings_.warn(call[0].text, "argument-count",
                            formatted("this event is ignored: {} takes {} arguments", call[0].text, count),
                            formatted("write {}", event_form(kind)));
    if (!reader_.has_arguments(call, count, event_form(kind))) return;
    std::vector<TermId> arguments;
    for (std::size_t position = 1; position <= count; ++position) {
      const Node& argument = call[position];
      if (position == label_at)
        arguments.push_back(reader_.read_label(argument));
      else if (kind == sym::secret)
        arguments.push_back(position == 1 ? read_secret(argument) : read_sharers(argument));
      else
        arguments.push_back(position < label_at ? read_agent(argument) : reader_.read(argument));
    }
    const TermId label = arguments[label_at - 1];
    if (terms_.op(label) != Op::constant && terms_.type(label) != type::protocol_id)
      return findings_.warn(
          call[label_at].text, "event-without-goal",
          formatted("this event is ignored: '{}' is not a label", excerpt(call[label_at].text)),
          formatted("write {}, with a constant of type protocol_id", event_form(kind)));
    if (kind == sym::request || kind == sym::wrequest) arguments.push_back(instance_variable(model_, role_));
    clauses_.facts.push_back(terms_.make(kind, arguments));
    clauses_.events.push_back({kind, label, findings_.place(call.text)});
  }

  TermId read_agent(const Node& node) {
    const TermId agent = reader_.read(node);
    if (!avispa::can_have_type(terms_, agent, type::agent))
      findings_.warn(
          node.text, "type-mismatch",
          formatted("'{}' is not an agent, so a typed check ignores this event", excerpt(node.text)),
          "the first two arguments are the agents, the third the label, the fourth the value");
    return agent;
  }

  TermId read_secret(const Node& node) {
    if (without_groups(node).kind != Kind::braces) return reader_.read(node);
    findings_.warn(node.text, "set-as-message",
                   "this secret is the set itself, which is never sent: its elements are not checked",
                   "write one secret(...) for each value");
    return reader_.read(node, Position::set);
  }

  // Anything but a set has no members, so that nobody may know the secret.
  TermId read_sharers(const Node& node) {
    const TermId sharers = reader_.read(node, Position::set);
    if (terms_.head(sharers) == model_.set_literal || avispa::can_have_type(terms_, sharers, model_.set_type))
      return sharers;
    findings_.warn(
        node.text, "type-mismatch",
        formatted("'{}' is not a set, so the intruder may not know this secret even in his own sessions",
                  excerpt(node.text)),
        "put the agents who share the secret in braces: {A,B}");
    return terms_.make(model_.set_literal, {model_.set_type});
  }

  Model& model_;
  Terms& terms_;
  avispa::Findings& findings_;
  const Definition& role_;
  ExpressionReader reader_;
  Clauses clauses_;
};

}  // namespace

Clauses read_clauses(Model& model, const Definition& role, const Node& transition) {
  const std::string_view label = transition[0].text;
  if (label.empty())
    model.findings.error(transition[1][0].text, "this transition has no label",
                         "start it as in '1. State = 0'");
  return ClauseReader(model, role).read(label, label, transition[1], &transition[2]);
}

Clauses read_accept(Model& model, const Definition& role) {
  return ClauseReader(model, role).read("accept", role.accept->text, *role.accept, nullptr);
}

TermId instance_variable(Model& model, const Definition& role) {
  return model.terms.variable(role.unused_name("SID"), type::nat);
}

}  // namespace sate::hlpsl
