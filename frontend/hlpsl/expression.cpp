#include "frontend/hlpsl/expression.hpp"

#include <algorithm>

#include "frontend/characters.hpp"
#include "frontend/wording.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate::hlpsl {

TermId ExpressionReader::read(const Node& node, Position position) {
  return spec_.limited(read_node(node, position), node.text);
}

TermId ExpressionReader::read_node(const Node& node, Position position) {
  switch (node.kind) {
    case Kind::error: return unknown();
    case Kind::name:
    case Kind::primed: return read_name(node);
    case Kind::group: return read(node[0], position);
    case Kind::call: return read_call(node);
    case Kind::braces: return read_braces(node, position);
    case Kind::encryption: return read_encryption(node);
    case Kind::concatenation:
      return protocol::concatenate(
          terms_, mapped(node.children, [&](const Node& part) { return read(part, position); }));
    default:
      return reject(node, "a comparison or an assignment cannot be part of a message",
                    "check the brackets, and join it to the transition with /\\");
  }
}

TermId ExpressionReader::reject(const Node& node, const Complaint& complaint, Hint hint) {
  log_.error(node.text, complaint, std::move(hint));
  return unknown();
}

std::vector<TermId> ExpressionReader::read_arguments(const Node& call) {
  return mapped(call.arguments(), [&](const Node& argument) { return read(argument); });
}

bool ExpressionReader::has_arguments(const Node& call, std::size_t count, std::string_view form) {
  if (call.size() == count + 1) return true;
  log_.error(call[0].text, wrong_argument_count(call[0].text, count, call.size() - 1),
             formatted("write {}", form));
  return false;
}

std::vector<std::string_view> ExpressionReader::visible_names() const {
  std::vector<std::string_view> names = mapped(role_.variables, &Variable::name);
  append_all(names, spec_.constant_names);
  names.emplace_back("start");
  return names;
}

const Variable* ExpressionReader::read_variable(const Node& node) {
  const std::string_view name = node.kind == Kind::primed ? node[0].text : node.text;
  if (const Variable* variable = role_.find(name)) return variable;
  if (role_.variables_damaged || !spec_.undeclared.emplace(role_.name, name).second) return nullptr;
  if (!is_capital(name[0])) {
    log_.error(name, about("'{}' is a constant, so it cannot get a new value", name),
               did_you_mean(name, mapped(role_.variables, &Variable::name),
                            "a variable's name starts with a capital"));
    return nullptr;
  }
  for (const std::string_view builtin : {"xor", "exp", "inv", "new", "cons", "delete"})
    if (std::ranges::equal(name, builtin, {}, in_lower_case)) {
      log_.error(name, about("'{}' is not declared", name),
                 formatted("the built-in function is written {}", builtin));
      return nullptr;
    }
  const std::string_view owner = role_.name.empty() ? "the main call" : role_.name;
  log_.error(
      name, about("the variable '{}' is not declared in {}", name, owner),
      did_you_mean(name, visible_names(), "add it to the role's parameters or to its 'local' section"));
  return nullptr;
}

TermId ExpressionReader::read_name(const Node& node) {
  const bool primed = node.kind == Kind::primed;
  if (!primed && role_.find(node.text) == nullptr &&
      (!is_capital(node.text[0]) || spec_.constants.contains(node.text)))
    return read_constant(node.text, node.text == "true" || node.text == "false" ? type::boolean : no_term);
  const Variable* variable = read_variable(node);
  if (variable == nullptr) return unknown();
  const bool is_channel = variable->type == type::channel;
  if (primed && !in_transition_)
    log_.warn(node.text, "unassigned-prime", "outside a transition a prime means nothing",
              formatted("write {}", variable->name));
  if (is_channel && in_transition_)
    log_.warn(
        node.text, "type-mismatch",
        about("the channel '{}' is part of a message here, and is read as an unknown value", variable->name),
        "check the brackets before it");
  const bool is_new = in_transition_ && (primed || is_channel);
  return uses_.emplace_back(Use{is_new ? variable->new_value : variable->old_value, node.text}).value;
}

TermId ExpressionReader::read_constant(std::string_view name, TermId type_if_undeclared) {
  if (is_digit(name[0])) {
    if (!std::ranges::all_of(name, is_digit))
      log_.error(name, about("'{}' is neither a number nor a name", name), "start a name with a letter");
    return terms_.constant(name, type::nat);
  }
  auto found = spec_.constants.find(name);
  if (found == spec_.constants.end()) {
    const bool known = type_if_undeclared != no_term;
    const Constant made{terms_.constant(name, known ? type_if_undeclared : type::message), {}, known};
    found = spec_.constants.emplace(name, made).first;
  }
  const Constant& constant = found->second;
  const TermId type = terms_.type(constant.term);
  const bool built_in = name == "i" || name == "start" || name == "true" || name == "false";
  if (constant.declaration.empty() && !built_in && spec_.undeclared.emplace("", name).second &&
      log_.takes_warnings()) {
    const TermId meant = constant.type_known ? type : assigned_type;
    log_.warn(name, "undeclared-constant",
              about("the constant '{}' is not declared; it is read as {}", name, terms_.name(type)),
              did_you_mean(name, visible_names(),
                           meant == no_term ? "declare it in a 'const' section"
                                            : formatted("declare {}: {} in a 'const' section", name,
                                                        in_hlpsl(terms_, meant))));
    spec_.first_uses.emplace(constant.term, name);
    if (!constant.type_known) log_.may_block(name, {}, name);
  }
  return constant.term;
}

TermId ExpressionReader::read_label(const Node& node) {
  if (node.kind != Kind::name || is_capital(node.text[0])) return read(node);
  return read_constant(node.text, type::protocol_id);
}

bool ExpressionReader::can_be_set(TermId term) const {
  return spec_.makes_set(term) || protocol::can_have_type(terms_, term, spec_.set_type);
}

TermId ExpressionReader::read_call(const Node& call) {
  const std::string_view name = call[0].text;
  if (name == "xor" || name == "exp") return read_algebraic(call);
  if (name == "cons" || name == "delete") return read_set_operation(call);
  if (name == "inv")
    return has_arguments(call, 1, "inv(Key)") ? terms_.make(sym::inv, {read(call[1])}) : unknown();
  if (name == "new")
    return reject(call, "new() stands alone on the right of an assignment in a transition",
                  "write N' := new(), and use N' here");
  if (contains(predicate_names(), name))
    return reject(call[0], formatted("{}(...) cannot be part of a message", name),
                  "check the brackets before it");
  const TermId function = read(call[0]);
  if (call.size() == 1)
    return reject(call, formatted("'{}' is applied to nothing", name), "give it an argument");
  return terms_.make(sym::apply, {function, protocol::concatenate(terms_, read_arguments(call))});
}

TermId ExpressionReader::read_algebraic(const Node& call) {
  const bool is_xor = call.calls("xor");
  const std::string_view form = is_xor ? "xor(A,B)" : "exp(Base,Exponent)";
  const std::vector<TermId> operands = read_arguments(call);
  if (operands.empty() && !has_arguments(call, 2, form)) return unknown();
  if (operands.size() == 1)
    log_.warn(call.text, "argument-count",
              is_xor ? "xor of one message is that message" : "exp of one message is only a public hash",
              formatted("write {}, with a comma", form));
  if (is_xor || operands.size() > 1)
    return protocol::fold_left(terms_, is_xor ? sym::xor_ : sym::exp, operands);
  return protocol::exp_as_hash(terms_, operands[0], spec_.protocol.knowledge);
}

TermId ExpressionReader::read_set_operation(const Node& call) {
  if (!has_arguments(call, 2, formatted("{}(Element, Set)", call[0].text))) return unknown();
  const TermId element = read(call[1], Position::set);
  const TermId set = read(call[2], Position::set);
  if (!can_be_set(set))
    return reject(call[2], formatted("'{}' is not a set", excerpt(call[2].text)), std::string(set_hint));
  return terms_.make(call.calls("cons") ? spec_.insertion : spec_.removal, {element, set});
}

// AVISPA's back ends see only a set's name in a message, and CL-AtSe's intruder reads the elements of a set
// whose name it knows. A pair of the name and the elements behaves in the same way.
TermId ExpressionReader::read_braces(const Node& node, Position position) {
  // The first argument keeps the empty set from being a constant.
  std::vector<TermId> parts{spec_.set_type};
  for (const Node& element : node.children) parts.push_back(read(element, position));
  parts[0] = terms_.make(spec_.set_literal, parts);
  if (position == Position::set) return parts[0];
  log_.warn(node.text, "set-as-message",
            "braces without a key make a new set, which equals no other message and which the intruder "
            "cannot build",
            "concatenate with dots, as in A.B, or encrypt, as in {A.B}_K");
  log_.may_block(node.text, role_.name);
  parts[0] = terms_.make(spec_.set_literal, {spec_.set_type});
  return protocol::concatenate(terms_, parts);
}

// The key's declared type chooses the kind of encryption, whatever value it later has.
TermId ExpressionReader::read_encryption(const Node& node) {
  const Node& braces = node[0];
  if (node[1].kind == Kind::braces)  // in place of the general warning, which has the same place and code
    log_.warn(node[1].text, "set-as-message", std::string(braced_key_message), std::string(braced_key_hint));
  const TermId key = read(node[1]);
  if (braces.size() != 1) {
    for (const Node& part : braces.children) read(part);
    return reject(braces, braces.size() == 0 ? "there is nothing to encrypt" : "a list cannot be encrypted",
                  "concatenate the parts with dots: {A.B}_K");
  }
  if (terms_.op(key) == Op::constant && !spec_.damaged) {
    const auto found = spec_.constants.find(terms_.name(key));
    if (found != spec_.constants.end() && !found->second.type_known)
      log_.error(
          node[1].text, about("the key '{}' is not declared", terms_.name(key)),
          did_you_mean(terms_.name(key), visible_names(), "declare it as a symmetric_key or a public_key"));
  }
  const TermId shape = terms_.args(key).empty() ? terms_.type(key) : key;
  return terms_.make(protocol::cipher_for(terms_, shape), {key, read(braces[0])});
}

TermId user_fact(Specification& spec, std::string_view predicate, std::vector<TermId> arguments) {
  if (arguments.empty()) arguments.push_back(start_signal);
  const bool reserved = index(spec.terms.symbol(predicate)) <= index(sym::enumeration) ||
                        predicate.starts_with("state_") || predicate == "equal" || predicate == "leq" ||
                        predicate == finished_predicate;
  return spec.terms.make(spec.terms.symbol(formatted("{}{}", reserved ? "id" : "", predicate)), arguments);
}

}  // namespace sate::hlpsl
