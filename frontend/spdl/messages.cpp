#include "frontend/spdl/messages.hpp"

#include "frontend/limits.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "sate/prelude.hpp"

namespace sate::spdl {
namespace {

// An inner name may hide an outer one of the same spelling.
std::string unused_name(const std::string& spelling, std::set<std::string>& taken) {
  return *taken.insert(taken.contains(spelling) ? formatted("{}#{}", spelling, taken.size()) : spelling)
              .first;
}

Case both(Case first, const Case& second) {
  append_all(first.guard.equal, second.guard.equal);
  append_all(first.guard.unequal, second.guard.unequal);
  first.examples.insert(second.examples.begin(), second.examples.end());
  return first;
}

TermId example_for(TermId term, const Case& assumed) {
  const auto found = assumed.examples.find(term);
  return found == assumed.examples.end() ? term : found->second;
}

}  // namespace

Messages::Messages(Model& model, Protocol& protocol) : model_(model), terms_(protocol.terms), keys_(model) {
  constants_.emplace(model.eve, intruder_name);
  TermPrinter::Functions& functions = protocol.notes.spelling.functions;
  protocol.notes.spelling.style = TermPrinter::Style::alice_and_bob;
  for (const TermId leaf : keys_.constants())
    if (model.name(leaf).is_public) protocol.knowledge.push_back(of(leaf));
  append_all(protocol.knowledge, of(model.compromised));
  make_set(protocol.knowledge);
  std::erase(protocol.knowledge, intruder_name);
  for (const auto& [leaf, made] : constants_)
    if (leaf != model.eve && model.is_agent(leaf) && model.name(leaf).where.empty())
      protocol.notes.spelling.unnamed_agents.push_back(made);

  for (const TermId function : keys_.functions()) functions.keys.push_back(of(function));
  declare_rules(functions);
}

// They take the place of the prelude's rule for crypt.
void Messages::declare_rules(TermPrinter::Functions& functions) {
  terms_.signature = {.constructors = terms_.signature.constructors};
  const TermId any = terms_.variable("Key#", type::message);
  declare_cipher(terms_, sym::scrypt, any, any);
  const auto made_by = [&](TermId function) {
    return terms_.make(keys_.cipher(function), {of(function), any});
  };
  const auto is_private_half = [&](TermId key, TermId other) {
    return !model_.name(key).is_public && model_.name(other).is_public;
  };
  for (const TermId key : keys_.constants())
    if (const TermId opener = model_.name(key).inverse; opener != no_term) {
      declare_cipher(terms_, sym::crypt, of(key), of(opener));
      if (is_private_half(key, opener)) functions.private_keys.push_back(of(key));
    }
  for (const TermId function : keys_.key_functions()) {
    const TermId other = model_.name(function).inverse_function;
    declare_cipher(terms_, sym::crypt, made_by(function), made_by(other));
    functions.keys.push_back(of(function));
    if (is_private_half(function, other)) functions.private_keys.push_back(of(function));
  }
}

void Messages::begin_role(const ProtocolBlock& protocol) {
  variables_.clear();
  variable_names_.clear();
  of(protocol.role_names());
}

TermId Messages::of(TermId term, const Case& assumed) {
  if (model_.terms.is_variable(term) || model_.is(term, Name::Sort::fresh)) return variable(term);
  if (model_.is_leaf(term)) return constant(term);
  const TermId first = model_.terms.arg(term, 0);
  const Symbol head = model_.is_encryption(term) ? cipher_for(first, assumed) : sym::pair;
  return terms_.make(head, {of(first, assumed), of(model_.terms.arg(term, 1), assumed)});
}

std::vector<TermId> Messages::of(const std::vector<TermId>& terms, const Case& assumed) {
  return mapped(terms, [&](TermId term) { return of(term, assumed); });
}

Symbol Messages::cipher_for(TermId key, const Case& assumed) const {
  const bool is_applied_variable = model_.is_encryption(key) && keys_.key_functions().contains(example_for(
                                                                    model_.terms.arg(key, 0), assumed));
  return is_applied_variable ? sym::crypt : keys_.cipher(example_for(key, assumed));
}

TermId Messages::constant(TermId leaf) {
  TermId& made = constants_[leaf];
  if (made == no_term)
    made = terms_.constant(unused_name(model_.name(leaf).spelling, constant_names_), atom_type(leaf));
  return made;
}

TermId Messages::variable(TermId leaf) {
  TermId& made = variables_[leaf];
  if (made != no_term) return made;
  TermId type = type::message;
  if (!model_.is(leaf, Name::Sort::variable)) {
    type = atom_type(leaf);
  } else if (const std::vector<TermId> types = types_taken_by(leaf); types.size() == 1) {
    type = types.front();
  }
  return made = terms_.variable(unused_name(model_.name(leaf).spelling, variable_names_), type);
}

// A type has a type itself, so that a user's 'text' or 'message' is not ours.
TermId Messages::type_term(TermId type) {
  return type == model_.agent ? type::agent
                              : terms_.constant(model_.name(type).spelling, terms_.constant("type#"));
}

// No variable has the type Ticket, so such an atom fits only those that take any term. Hash functions have a
// type of their own, by which one test tells that a variable holds one.
TermId Messages::atom_type(TermId leaf) {
  const std::vector<TermId>& types = model_.name(leaf).types;
  return keys_.is_hash(leaf) ? type::hash_func : type_term(types.empty() ? model_.ticket : types.front());
}

TermId Messages::any_value(TermId type) {
  return terms_.variable(formatted("Any#-{}", ++placeholders_), type);
}

// None if its types do not restrict it.
std::vector<TermId> Messages::types_taken_by(TermId variable) {
  if (model_.is_ticket(variable) || model_.switches.matching != Switches::Matching::typed) return {};
  std::vector<TermId> types =
      mapped(model_.name(variable).types, [&](TermId type) { return type_term(type); });
  model_.budget.poll();
  for (const TermId leaf : keys_.constants())
    if (keys_.is_hash(leaf) && model_.can_hold(variable, leaf)) add_once(types, type::hash_func);
  return types;
}

std::vector<Case> Messages::type_cases(TermId variable) {
  const TermId value = of(variable);
  if (terms_.type(value) != type::message || model_.is_ticket(variable) ||
      model_.switches.matching == Switches::Matching::untyped)
    return {Case{}};
  if (model_.switches.matching == Switches::Matching::atoms) {
    Case atom;
    for (const Symbol op : {sym::pair, sym::scrypt, sym::crypt, sym::apply})
      atom.guard.unequal.push_back({value, terms_.make(op, {any_value(), any_value()})});
    return {atom};
  }
  return mapped(types_taken_by(variable), [&](TermId type) {
    return Case{.guard = {.equal = {{value, any_value(type)}}}};
  });
}

// A case for each key that is not its own inverse, and a first one for all other values. Keys that the file
// does not name are left out: the intruder can use a key of its own making at least as well.
std::vector<Case> Messages::key_cases(TermId variable, bool makes_keys) {
  const TermId value = of(variable);
  std::vector<Case> found(1);
  const auto add = [&](TermId shape, TermId example) {
    found.front().guard.unequal.push_back({value, shape});
    found.push_back({.guard = {.equal = {{value, shape}}}, .examples = {{variable, example}}});
  };
  TermId other_hash = no_term;  // one case serves for all the hash functions that have none of their own
  for (const TermId leaf : keys_.constants()) {
    if (!keys_.can_be(variable, leaf)) continue;
    if (model_.name(leaf).inverse != no_term || (makes_keys && keys_.key_functions().contains(leaf)))
      add(of(leaf), leaf);
    else if (keys_.is_hash(leaf) && other_hash == no_term)
      other_hash = leaf;
  }
  if (other_hash != no_term) {
    std::vector<Comparison> is_no_other_case = found.front().guard.unequal;
    add(any_value(type::hash_func), other_hash);
    found.back().guard.unequal = std::move(is_no_other_case);
  }
  for (const TermId function : keys_.key_functions())
    if (const TermId example = model_.terms.make(sym::apply, {function, model_.eve});
        model_.can_hold(variable, example))
      add(terms_.make(keys_.cipher(function), {of(function), any_value()}), example);
  return found;
}

std::vector<Case> Messages::cases(const std::vector<TermId>& terms, const std::vector<TermId>& bound,
                                  std::string_view where) {
  std::set<TermId> keys;
  std::set<TermId> key_makers;  // each F of a key F(x)
  for (const TermId cipher : subterms_with(model_.terms, Op::constructor, terms)) {
    const TermId key = model_.terms.arg(cipher, 0);
    if (model_.terms.is_variable(key)) keys.insert(key);
    if (model_.is_encryption(key)) key_makers.insert(model_.terms.arg(key, 0));
  }
  std::vector<Case> all(1);
  const auto split = [&](const std::vector<Case>& choices) {
    model_.budget.poll();
    model_.log.require(all.size() * choices.size(), limits::step_alternatives,
                       "combinations of types and kinds of key in one step", where);
    std::vector<Case> combined;
    for (Case& one : all) {
      for (const Case& choice : std::span(choices).first(choices.size() - 1))
        combined.push_back(both(one, choice));
      combined.push_back(both(std::move(one), choices.back()));
    }
    all = std::move(combined);
  };
  for (const TermId variable : bound) split(type_cases(variable));
  for (const TermId key : keys) split(key_cases(key, key_makers.contains(key)));
  return all;
}

}  // namespace sate::spdl
