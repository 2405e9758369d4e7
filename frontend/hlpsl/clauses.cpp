#include "frontend/hlpsl/clauses.hpp"

#include "frontend/hlpsl/events.hpp"
#include "frontend/hlpsl/warnings.hpp"
#include "frontend/wording.hpp"
#include "sate/format.hpp"

namespace sate::hlpsl {
namespace {

class ClauseReader {
 public:
  ClauseReader(Specification& spec, const Definition& role) : spec_(spec), role_(role) {}

  Clauses read(std::string_view label, std::string_view where, const Node& conditions, const Node* actions) {
    clauses_.label = label;
    clauses_.where = where;
    log_.require(conditions.size(), role_size_limit, "conditions in one transition", where);
    for (const Node& condition : conditions.children) read_condition(condition, true);
    clauses_.guard_uses = reader_.uses().size();
    if (actions != nullptr) {
      log_.require(actions->size(), role_size_limit, "actions in one transition", where);
      for (const Node& action : actions->children) read_action(without_groups(action));
    }
    clauses_.uses = reader_.uses();
    return std::move(clauses_);
  }

 private:
  void read_condition(const Node& node, bool positive) {
    spec_.budget.poll();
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
        return log_.error(node.text, "the comparison <= (leq) is not supported: numbers have no order",
                          "compare with = or /=, in one transition for each case");
      case Kind::assignment:
        return log_.error(node.text, "an assignment cannot be a condition",
                          "compare with =, or move the assignment after =|>");
      default:
        return log_.error(node.text, about("'{}' is not a condition", excerpt(node.text)),
                          "a condition is a comparison, a reception such as RCV(X'), or in(X, Set)");
    }
  }

  void read_predicate(const Node& call, bool positive) {
    std::vector<TermId>& tested = positive ? clauses_.guard.present : clauses_.guard.absent;
    if (call.calls("not")) {
      if (reader_.has_arguments(call, 1, "not(Condition)")) read_condition(call[1], !positive);
    } else if (call.calls("in")) {
      if (reader_.has_arguments(call, 2, "in(Element, Set)")) tested.push_back(read_membership(call));
    } else if (is_event_name(call[0].text)) {
      log_.warn(call[0].text, "event-as-condition",
                about("this {} is a condition: it is not raised here", call[0].text), "move it after =|>");
      log_.may_block(call[0].text, role_.name);
      if (const TermId event = read_event(spec_, role_, reader_, call); event != no_term)
        tested.push_back(without_set_operators(event, call));
    } else if (!is_communication(call)) {
      tested.push_back(without_set_operators(read_user_fact(call), call));
    } else if (positive) {
      clauses_.channels.push_back({call[0].text, false});
      clauses_.guard.known.push_back(without_set_operators(read_communicated(call), call));
    } else {
      log_.error(call.text, "a negated reception (not iknows) is not supported",
                 "receive the message, and compare it with /=");
    }
  }

  TermId read_tested(const Node& node) { return without_set_operators(reader_.read(node), node); }

  TermId read_membership(const Node& call) {
    const TermId element = read_tested(call[1]);
    TermId set = without_set_operators(reader_.read(call[2], Position::set), call[2]);
    if (!reader_.can_be_set(set)) {
      log_.warn(call[2].text, "type-mismatch",
                about("'{}' is not a set, so nothing is in it", excerpt(call[2].text)),
                std::string(set_hint));
      log_.may_block(call[2].text, role_.name);
      set = terms_.constant("{}", spec_.set_type);
    }
    return terms_.make(sym::contains, {element, set});
  }

  static const Node* braced_key_in(const Node& node) {
    if (node.kind == Kind::encryption && node[1].kind == Kind::braces) return &node[1];
    for (const Node& child : node.children)
      if (const Node* key = braced_key_in(child)) return key;
    return nullptr;
  }

  TermId without_set_operators(TermId term, const Node& node) {
    if (!has_subterm(terms_, term, [&](TermId part) { return spec_.makes_set(part); })) return term;
    if (const Node* key = braced_key_in(node))
      log_.error(key->text, std::string(braced_key_message), std::string(braced_key_hint));
    else
      log_.error(node.text, "a condition cannot make or change a set",
                 "concatenate with dots (A.B), give braces a key ({M}_K), or keep the set in a variable");
    return reader_.unknown();
  }

  // Whether the call is on a channel. A variable that is no channel is reported here.
  bool is_communication(const Node& call) {
    const Node& callee = call[0];
    if (callee.text == "iknows") return true;
    if (is_digit(callee.text[0])) log_.error(callee.text, "a number is neither a channel nor a predicate");
    if (callee.kind == Kind::name && !is_capital(callee.text[0]) && role_.find(callee.text) == nullptr)
      return false;
    if (is_misspelt_keyword(callee)) return true;
    const Variable* variable = reader_.read_variable(callee);
    if (variable != nullptr && variable->type != type::channel && !variable->is_broken)
      log_.error(callee.text,
                 about("'{}' is used as a channel, but its type is {}", variable->name,
                       in_hlpsl(terms_, variable->type)),
                 variable->type == type::hash_func ? "assign or compare its result, as in X' := H(M)"
                                                   : "declare it as channel(dy)");
    return true;
  }

  bool is_misspelt_keyword(const Node& callee) {
    if (callee.kind != Kind::name || role_.find(callee.text) != nullptr) return false;
    const Hint near = did_you_mean(callee.text, predicate_names());
    if (!near.empty())
      log_.error(callee.text, about("'{}' is neither a channel nor a keyword", callee.text), near);
    return !near.empty();
  }

  TermId read_communicated(const Node& call) {
    if (call.size() == 1) {
      log_.error(call.text, "the message is missing", "to wait for nothing in particular, receive start");
      return reader_.unknown();
    }
    const Variable* channel = role_.find(call[0].text);
    if (call.size() > 2 && channel != nullptr) {
      log_.warn(call[2].text, "argument-count", "a channel carries one message: the rest is ignored",
                "concatenate the parts with dots instead of commas");
      log_.may_block(call[2].text, role_.name);
    }
    if (call.size() > 2)
      log_.omit(log_.place(call[2].text), "runs with the further arguments of a channel are not searched");
    const TermId message = reader_.read(call[1]);
    if (terms_.type(message) == spec_.set_type)
      log_.warn(call[1].text, "set-as-message", "only the name of this set travels, not its elements",
                "send each element");
    return message;
  }

  TermId read_user_fact(const Node& call) {
    const std::string_view name = call[0].text;
    for (const std::string_view function : {"new", "cons", "delete", "xor", "exp", "inv"})
      if (name == function) {
        log_.error(call.text, about("the result of {}(...) goes nowhere", name),
                   formatted("assign it: X' := {}({})", name, name == "new" ? "" : "..."));
        return reader_.unknown();
      }
    std::vector<std::string_view> meant = predicate_names();
    for (const Variable& variable : role_.variables)
      if (variable.type == type::channel) meant.push_back(variable.name);
    if (const Hint near = did_you_mean(name, meant); !near.empty()) {
      log_.warn(name, "unknown-predicate", about("'{}' is read as a predicate of your own", name), near);
      log_.may_block(name, role_.name);
    }
    return user_fact(spec_, name, reader_.read_arguments(call));
  }

  void read_action(const Node& node) {
    spec_.budget.poll();
    if (node.kind == Kind::error) return;
    if (node.kind == Kind::assignment) return read_assignment(node);
    if (node.kind == Kind::equal && node[0].kind == Kind::primed)
      return log_.error(node.text, "an assignment is written with :=",
                        formatted("write {} := {}", node[0].text, excerpt(node[1].text)));
    if (node.kind == Kind::equal || node.kind == Kind::unequal || node.calls("in") || node.calls("not"))
      return log_.error(node.text, "a condition cannot be an action",
                        "move it before =|>, or assign as in X' := Value");
    if (node.kind != Kind::call)
      return log_.error(node.text, about("'{}' is not an action", excerpt(node.text)),
                        "an action is an assignment X' := M, a sending SND(M), or an event");
    if (is_event_name(node[0].text)) return raise_event(node);
    if (!is_communication(node)) return clauses_.facts.push_back(read_user_fact(node));
    clauses_.channels.push_back({node[0].text, true});
    clauses_.sends.push_back(read_communicated(node));
  }

  void read_assignment(const Node& node) {
    const Node& target = node[0];
    const bool is_name = target.kind == Kind::name || target.kind == Kind::primed;
    const Variable* variable = is_name ? reader_.read_variable(target) : nullptr;
    if (!is_name)
      log_.error(target.text, "only one variable can be assigned",
                 "to take a message apart, compare it before =|>, as in M = X'.Y'");
    else if (variable != nullptr && target.kind == Kind::name)
      log_.error(target.text, "the variable that gets a new value needs a prime",
                 formatted("write {}' :=", target.text));
    else if (variable != nullptr && variable->type == type::channel)
      log_.error(target.text, "a channel cannot be assigned", formatted("send with {}(M)", variable->name));
    const Node& source = without_groups(node[1]);
    TermId value = no_term;
    if (source.calls("new")) {
      reader_.has_arguments(source, 0, "X' := new()");
    } else {
      if (source.text == "new") log_.error(source.text, "new needs its brackets", "write new()");
      const bool is_set = variable != nullptr && variable->type == spec_.set_type;
      if (variable != nullptr && source.kind == Kind::name) reader_.assigned_type = variable->type;
      value = reader_.read(source, is_set ? Position::set : Position::message);
      reader_.assigned_type = no_term;
    }
    if (variable != nullptr)
      clauses_.assignments.push_back({role_.by_name.at(variable->name), value, node.text});
  }

  void raise_event(const Node& call) {
    const TermId event = read_event(spec_, role_, reader_, call);
    if (event == no_term) return;
    check_event_agent(spec_, role_, call);
    clauses_.facts.push_back(event);
    clauses_.events.push_back(
        {terms_.head(event), protocol::event_label(terms_, event), log_.place(call.text)});
  }

  Specification& spec_;
  Terms& terms_ = spec_.terms;
  DiagnosticLog& log_ = spec_.log;
  const Definition& role_;
  ExpressionReader reader_{spec_, role_, true};
  Clauses clauses_;
};

}  // namespace

Clauses read_clauses(Specification& spec, const Definition& role, const Node& transition) {
  const std::string_view label = transition[0].text;
  if (label.empty())
    spec.log.error(transition[1][0].text, "this transition has no label", "start it as in '1. State = 0'");
  return ClauseReader(spec, role).read(label, label, transition[1], &transition[2]);
}

Clauses read_accept(Specification& spec, const Definition& role) {
  return ClauseReader(spec, role).read("accept", role.accept->text, *role.accept, nullptr);
}

}  // namespace sate::hlpsl
