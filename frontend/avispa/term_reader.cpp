#include "frontend/avispa/term_reader.hpp"

#include "frontend/spelling.hpp"
#include "frontend/wording.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate::avispa {
namespace {

// 0 for a predicate of the user's own.
std::size_t predicate_arity(std::string_view name) {
  if (name == "iknows") return 1;
  if (name == "contains") return 2;
  if (name == "secret") return 3;
  if (name == "witness") return 4;
  return name == "request" || name == "wrequest" ? 5 : 0;
}

bool is_operator(std::string_view name) {
  return name == "pair" || name == "crypt" || name == "scrypt" || name == "apply" || name == "inv" ||
         name == "exp" || name == "xor";
}

// Only an atom can be a constant, so one of a compound type is a message of that shape, as a new() value is.
TermId constant_of(Terms& terms, std::string_view name, TermId type) {
  if (terms.op(type) == Op::constant || terms.op(type) == Op::other) return terms.constant(name, type);
  std::vector<TermId> parts;
  const TermId shape = fresh_value(terms, std::string(name), type, parts);
  Substitution constants;
  for (const TermId part : parts) constants.bind(part, terms.constant(terms.name(part), terms.type(part)));
  return constants.apply(terms, shape);
}

TermId type_of(Terms& terms, TermId term) {
  if (terms.args(term).empty()) return terms.type(term);
  return map_arguments(terms, term, [&](TermId part) { return type_of(terms, part); });
}

}  // namespace

TermReader::TermReader(Terms& terms, DiagnosticLog& log, const Node& file, bool translated)
    : terms_(terms), log_(log), translated_(translated) {
  // A type in braces lists constants, which must have their own types by then.
  for (const bool with_braces : {false, true})
    for (const Node& item : file.children)
      if (item.kind == Kind::declaration && (item[1].text.find('{') != std::string_view::npos) == with_braces)
        declare(item);
  for (const Node& item : file.children)
    if (item.kind == Kind::signature) signatures_.try_emplace(item[0].text, &item);
}

void TermReader::declare(const Node& declaration) {
  const TermId declared = type(declaration[1]);
  for (const Node& name : declaration[0].children) {
    const TermId made = is_capital(name.text[0]) ? terms_.variable(name.text, declared)
                                                 : constant_of(terms_, name.text, declared);
    const TermId first = leaves_.try_emplace(name.text, made).first->second;
    declared_.insert(name.text);
    if (first == made || first == start_signal) continue;
    if (translated_ && terms_.is_variable(made)) {
      several_types_.insert(name.text);
      leaves_[name.text] = terms_.variable(name.text, type::message);
    } else {
      log_.error(name.text,
                 about("'{}' already has the type {}", name.text, terms_.show(type_of(terms_, first))),
                 "a name has one type in the whole file");
    }
  }
}

TermId TermReader::slot_type(TermId state, std::size_t slot) {
  const auto found = signatures_.find(terms_.name(state));
  if (found == signatures_.end() || slot + 2 >= found->second->size()) return type::message;
  return type((*found->second)[slot + 1]);
}

TermId TermReader::type(const Node& node) {
  if (node.text == "set" || node.calls("set")) return set_type(terms_);
  if (const TermId simple = simple_type(node.text); simple != no_term) return simple;
  if (node.kind == Kind::braces)
    return terms_.make(sym::enumeration,
                       mapped(node.children, [&](const Node& one) { return leaf(one.text); }));
  const std::string_view name = node.name();
  if (node.kind != Kind::call || !is_operator(name)) {
    log_.error(name, about("unknown type '{}'", name), did_you_mean(name, simple_type_names()));
    return type::message;
  }
  if (name == "xor" || name == "exp" || !has_arity(node, name == "inv" ? 1 : 2)) return type::message;
  const std::vector<TermId> parts = mapped(node.arguments(), [&](const Node& part) { return type(part); });
  return terms_.make(terms_.symbol(name), parts);
}

TermId TermReader::leaf(std::string_view name) {
  if (const auto found = leaves_.find(name); found != leaves_.end()) return found->second;
  if (is_capital(name[0])) return leaves_[name] = terms_.variable(name, type::message);
  const bool is_truth = name == "true" || name == "false";
  return leaves_[name] = terms_.constant(name, is_digit(name[0]) ? type::nat
                                               : is_truth        ? type::boolean
                                                                 : type::message);
}

bool TermReader::has_arity(const Node& call, std::size_t arity) {
  if (call.arguments().size() == arity) return true;
  log_.error(call.name(), wrong_argument_count(call.name(), arity, call.arguments().size()));
  return false;
}

TermId TermReader::term(const Node& node) {
  if (node.kind == Kind::name) return leaf(node.text);
  if (node.kind == Kind::call) return limited_(operation(node), node.text);
  log_.error(node.text, "IF has no set literals", "name the set, and list its elements as contains(e,set)");
  return start_signal;
}

TermId TermReader::operation(const Node& call) {
  const std::string_view name = call[0].text;
  const std::vector<TermId> operands =
      mapped(call.arguments(), [&](const Node& operand) { return term(operand); });
  if (!is_operator(name)) {
    log_.error(name, about("the operator '{}' is not supported", name),
               did_you_mean(name, {"pair", "crypt", "scrypt", "apply", "inv", "exp", "xor"},
                            formatted("write apply({},...) for a function of your own", name)));
    return start_signal;
  }
  if (name == "exp" && operands.size() == 1) {
    log_.warn(call.text, "argument-count", "exp of one message is only a public hash",
              "write exp(Base,Exponent), with a comma");
    return exp_as_hash(terms_, operands[0], public_constants_);
  }
  if ((name == "xor" && !operands.empty()) || (name == "exp" && operands.size() > 1))
    return fold_left(terms_, terms_.symbol(name), operands);
  return has_arity(call, name == "inv" ? 1 : 2) ? terms_.make(terms_.symbol(name), operands) : start_signal;
}

TermId TermReader::fact(const Node& node) {
  const std::string_view name = node.name();
  if (node.kind == Kind::braces || !is_letter(name[0]) || is_capital(name[0]) || is_operator(name) ||
      name == "not" || name == "equal" || name == "leq") {
    log_.error(node.text, about("'{}' is not a fact", excerpt(node.text)));
    return no_term;
  }
  std::vector<TermId> arguments = mapped(node.arguments(), [&](const Node& part) { return term(part); });
  const std::size_t arity = predicate_arity(name);
  if (arity != 0 && !has_arity(node, arity)) return no_term;
  if (arguments.empty()) arguments.push_back(start_signal);
  return terms_.make(predicate(name), arguments);
}

// hlpsl2if declares the state facts and nothing else, and lets a predicate of the model's own look like one.
Symbol TermReader::predicate(std::string_view name) {
  if (!translated_ || !name.starts_with(state_prefix) || signatures_.empty()) return terms_.symbol(name);
  return terms_.symbol(formatted("{}{}", signatures_.contains(name) ? "" : "id", name));
}

Guard TermReader::guard(const Node& list) {
  Guard made;
  for (const Node& item : list.children) add_condition(made, item, true);
  return made;
}

void TermReader::add_condition(Guard& guard, const Node& node, bool positive) {
  if (node.calls("not")) {
    if (has_arity(node, 1)) add_condition(guard, node[1], !positive);
  } else if (node.calls("equal")) {
    if (has_arity(node, 2))
      (positive ? guard.equal : guard.unequal).push_back({term(node[1]), term(node[2])});
  } else if (node.calls("leq")) {
    log_.error(node.text, "leq is not supported: numbers have no order", "compare with equal");
  } else if (const TermId tested = fact(node); tested == no_term) {
    return;
  } else if (!positive && (is_knowledge(tested) || is_state(tested))) {
    log_.error(node.text,
               formatted("a negated {} fact is not supported", is_state(tested) ? "state" : "iknows"));
  } else if (is_knowledge(tested)) {
    guard.known.push_back(terms_.arg(tested, 0));
  } else {
    (positive ? guard.present : guard.absent).push_back(tested);
  }
}

}  // namespace sate::avispa
