#include "frontend/anb/declared_names.hpp"

#include <algorithm>
#include <array>

#include "frontend/characters.hpp"
#include "frontend/limits.hpp"
#include "frontend/spelling.hpp"
#include "frontend/wording.hpp"
#include "sate/format.hpp"
#include "sate/prelude.hpp"

namespace sate::anb {
namespace {

struct BuiltInType {
  std::string_view name;
  TermId type;
};

constexpr auto built_in_types = std::to_array<BuiltInType>({
    {"Agent", type::agent},
    {"Number", type::text},
    {"Symmetric_key", type::symmetric_key},
    {"PublicKey", type::public_key},
    {"Public_key", type::public_key},
    {"Public_Key", type::public_key},
    {"Function", type::hash_func},
    {"Format", type::text},
    {"SeqNumber", type::message},
    {"Untyped", type::message},
});

Hint nearest_type(std::string_view name) { return did_you_mean(name, built_in_type_names()); }

bool is_operator(std::string_view name) { return name == "inv" || name == "exp" || name == "xor"; }

bool mentions_xor(const Node& node) {
  return node.calls("xor") || std::ranges::any_of(node.children, mentions_xor);
}

}  // namespace

std::vector<std::string_view> built_in_type_names() { return mapped(built_in_types, &BuiltInType::name); }

DeclaredNames::DeclaredNames(ProtocolDraft& draft, const Node& file)
    : draft_(draft),
      terms_(draft.terms),
      uses_xor_(mentions_xor(file)),
      definitions_(file, draft.log, draft.budget) {
  for (const Node& node : file[1].children)
    if (node.kind == Kind::declaration) declare(node);
  for (const Definition& definition : definitions_.all()) check_defined_name(definition.name);
  if (!definitions_.all().empty()) draft_.log.throw_errors();
}

void DeclaredNames::check_defined_name(std::string_view name) {
  if (const auto declared = names_.find(name); declared != names_.end())
    draft_.log.error(name,
                     about("'{}' is defined here, but also declared", name)
                         .citing(" at", draft_.log.place(declared->first)),
                     "a defined name stands for its term, and needs no type: remove it from Types");
  else if (is_operator(name) || name == "i" || (name == "e" && uses_xor_))
    draft_.log.error(name, about("'{}' is predefined, and cannot be defined", name), "choose another name");
  else if (is_digit(name[0]))
    draft_.log.error(name, about("'{}' cannot be defined", name), "a name starts with a letter");
}

void DeclaredNames::declare(const Node& declaration) {
  const std::string_view type_name = declaration[0].text;
  const TermId type = type_named(declaration);
  for (const Node& name : declaration.arguments()) {
    if (const auto earlier = names_.find(name.text); earlier != names_.end()) {
      Name& known = earlier->second;
      if (known.type == type_name) continue;
      known.other_type = type_name;
      draft_.log.warn(name.text, "two-types",
                      about("'{}' is already declared as {}, and keeps that type", name.text, known.type),
                      "remove one of the declarations");
      continue;
    }
    const TermId term = make_atom(name.text, type);
    names_[name.text] = {term, type_name, {}};
    if (type_name == "SeqNumber" && terms_.is_variable(term)) sequence_numbers_.push_back(term);
    if (type_name != "Format") continue;
    if (terms_.is_variable(term))
      draft_.log.error(name.text, about("the format '{}' is a variable", name.text),
                       "start its name with a small letter");
    draft_.protocol.notes.spelling.functions.formats.push_back(term);
  }
}

// Any word that is not a built-in type makes a new one.
TermId DeclaredNames::type_named(const Node& declaration) {
  const std::string_view name = declaration[0].text;
  for (const BuiltInType& built_in : built_in_types)
    if (built_in.name == name) return built_in.type;
  const auto is_variable = [](const Node& declared) { return is_capital(declared.text[0]); };
  if (const Hint meant = nearest_type(name); !meant.empty())
    draft_.log.warn(name, "unknown-type", about("'{}' is not a type of AnB, so it makes a new one", name),
                    meant);
  else if (name.starts_with("Const") && std::ranges::any_of(declaration.arguments(), is_variable))
    draft_.log.warn(name, "unknown-type", about("'{}' makes a new type, and no constants", name),
                    "a name is a constant if it starts with a small letter");
  return terms_.constant(formatted("{}#type", name));
}

TermId DeclaredNames::make_atom(std::string_view name, TermId type) {
  draft_.log.require(names_.size() + 1, limits::narration_terms, "names", name);
  if (is_operator(name))
    draft_.log.error(name, about("'{}' is predefined, and cannot be declared or stand alone", name),
                     formatted("every role can use {}(...) as it is", name));
  else if (name == "SID")
    draft_.log.error(name, "'SID' is a reserved word", "choose another name, such as 'Sid'");
  else if (is_digit(name[0]) && !std::ranges::all_of(name, is_digit))
    draft_.log.error(name, about("'{}' is neither a name nor a number", name), "a name starts with a letter");
  if (is_capital(name[0])) return terms_.variable(name, type);
  if (name == "i") return intruder_name;
  const TermId constant = terms_.constant(name, type);
  // AnB has no signal to start, so this is a constant like any other.
  return constant == start_signal ? draft_.reserved(name) : constant;
}

TermId DeclaredNames::atom(const Node& name) {
  if (const auto known = names_.find(name.text); known != names_.end()) return known->second.term;
  if (name.text == "e" && uses_xor_) return xor_zero;
  const TermId term = make_atom(name.text, type::message);
  names_[name.text].term = term;
  return term;
}

TermId DeclaredNames::role(const Node& name) {
  if (definitions_.find(name.text) != nullptr)
    draft_.log.refuse(name.text, about("'{}' is a definition, and cannot be a role", name.text),
                      "write the agent's own name");
  return atom(name);
}

Message DeclaredNames::message(const Node& node) {
  Message read{.text = node.text};
  read.term = term(node, nullptr, read.parts);
  return read;
}

// What comes out of a definition has the place of its use, so that an error points into the action.
TermId DeclaredNames::term(const Node& node, const Expansion* within, std::vector<Mention>& parts) {
  draft_.budget.poll();
  const std::string_view text = within == nullptr ? node.text : within->text;
  const std::string_view mark = within == nullptr ? node.mark() : within->text;
  draft_.log.require(
      parts.size(), limits::narration_terms,
      within == nullptr ? "terms in one message" : "terms in one message, with its definitions expanded",
      mark);
  if (within != nullptr)
    draft_.log.require(++expanded_terms_, limits::items, "terms in the expanded definitions", mark);
  draft_.log.require(++depth_, 2 * limits::nesting, "levels of definitions and terms", mark);
  TermId made = expanded(node, within, parts);
  --depth_;
  draft_.log.require(terms_.depth(made), limits::nesting, "levels of nesting", mark);
  made = draft_.algebra.normal(made);
  parts.push_back({made, text});
  return made;
}

// An argument is read anew wherever its parameter stands. So `parts` grows as the message that is written out
// would, and its limit also stops d(d(d(...))) with d(X): X, X.
TermId DeclaredNames::expanded(const Node& node, const Expansion* within, std::vector<Mention>& parts) {
  if (node.kind == Kind::list) return tuple(node.children, within, parts);
  if (node.kind == Kind::symmetric || node.kind == Kind::asymmetric) {
    const TermId content = term(node[0], within, parts);
    return terms_.make(node.kind == Kind::symmetric ? sym::scrypt : sym::crypt,
                       {term(node[1], within, parts), content});
  }
  const bool is_call = node.kind == Kind::call;
  const std::string_view name = is_call ? node[0].text : node.text;
  if (within != nullptr && within->definition.parameters.contains(name)) {
    if (is_call) return applied(node, within, parts);
    return term(within->arguments[within->definition.parameters.at(name)], within->caller, parts);
  }
  const Definition* definition = definitions_.find(name);
  if (definition == nullptr) return is_call ? application(node, within, parts) : atom(node);
  const Expansion inner{*definition, node.arguments(), within, within == nullptr ? node.text : within->text};
  const TermId meaning = term(*definition->body, &inner, parts);
  if (!is_call && abbreviated_.insert(name).second) abbreviations_.push_back({definition->name, meaning});
  return meaning;
}

TermId DeclaredNames::tuple(std::span<const Node> nodes, const Expansion* within,
                            std::vector<Mention>& parts) {
  draft_.log.require(nodes.size(), limits::nesting, "levels of nesting", nodes[0].mark());
  return draft_.algebra.concatenation(
      mapped(nodes, [&](const Node& node) { return term(node, within, parts); }));
}

// The call of a function or a format that is the user's own.
TermId DeclaredNames::applied(const Node& call, const Expansion* within, std::vector<Mention>& parts) {
  const TermId symbol = term(call[0], within, parts);
  if (const auto name = names_.find(call[0].text); name != names_.end()) name->second.is_applied = true;
  const bool is_format = contains(draft_.protocol.notes.spelling.functions.formats, symbol);
  return terms_.make(is_format ? sym::pair : sym::apply, {symbol, tuple(call.arguments(), within, parts)});
}

TermId DeclaredNames::application(const Node& call, const Expansion* within, std::vector<Mention>& parts) {
  const std::string_view function = call[0].text;
  // The prelude's constructors have a notation of their own, so their names are free for the user.
  const std::vector<Constructor>& rows = terms_.signature.constructors;
  const auto row = std::ranges::find(rows, terms_.symbol(function), &Constructor::head);
  const bool is_constructor = row != rows.end() && !contains(prelude_constructors, row->head);
  if (!is_operator(function) && !is_constructor) {
    if (!names_.contains(function) || !names_.at(function).is_applied) warn_of_misspelt_operator(function);
    return applied(call, within, parts);
  }
  const std::vector<TermId> arguments =
      mapped(call.arguments(), [&](const Node& node) { return term(node, within, parts); });
  const std::size_t expected = is_constructor ? row->arity : function == "inv" ? 1 : 2;
  if (arguments.size() == expected || (function == "xor" && arguments.size() > expected))
    return terms_.make(terms_.symbol(function), arguments);
  draft_.log.error(function, wrong_argument_count(function, expected, arguments.size()));
  return arguments[0];
}

void DeclaredNames::warn_of_misspelt_operator(std::string_view function) {
  std::string meant(function);
  std::ranges::transform(meant, meant.begin(), in_lower_case);
  if (is_operator(meant))
    draft_.log.warn(
        function, "no-algebra",
        about("'{}' is a function like any other, and has none of the laws of {}", function, meant),
        formatted("write {}, which needs no declaration", meant));
}

void DeclaredNames::require_agent(const Mention& variable) {
  const std::string_view text = terms_.name(variable.term);
  const Name& name = names_.at(text);
  if (name.type.empty())
    draft_.log.error(variable.text, about("'{}' stands in Knowledge, but is not declared", text),
                     formatted("declare it under Types: 'Agent {};'", text));
  else if (!name.other_type.empty())
    draft_.log.error(
        variable.text, about("'{}' is declared both as {} and as {}", text, name.type, name.other_type),
        name.other_type == "Certified"
            ? "this is AnBx, and sate reads plain AnB: list the keys in the knowledge of each role"
            : "remove one of the declarations");
  else if (name.type != "Agent")
    draft_.log.error(
        variable.text,
        about("'{}' is of type {}, but a variable in Knowledge must be an Agent", text, name.type),
        nearest_type(name.type).mend.right == "Agent"
            ? "the type is spelt 'Agent'"
            : "leave it out if its first sender creates it; write a long-term "
              "value as a function, such as k(A,B)");
}

void DeclaredNames::warn_of_undeclared() {
  std::vector<std::string_view> declared;
  for (const auto& [text, name] : names_)
    if (!name.type.empty() && terms_.is_variable(name.term)) declared.push_back(text);
  append_all(declared, mapped(definitions_.all(), &Definition::name));
  for (const auto& [text, name] : names_)
    if (name.type.empty() && terms_.is_variable(name.term) && draft_.log.takes_warnings())
      draft_.log.warn(text, "undeclared", about("'{}' is not declared, so it matches any message", text),
                      did_you_mean(text, declared, formatted("declare it under Types: 'Number {};'", text)));
}

std::vector<std::string> DeclaredNames::constants() const {
  std::vector<std::string> found;
  for (const auto& [text, name] : names_)
    if (!terms_.is_variable(name.term)) found.emplace_back(text);
  for (const Definition& definition : definitions_.all()) found.emplace_back(definition.name);
  return found;
}

}  // namespace sate::anb
