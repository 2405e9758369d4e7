#include "frontend/proverif/syntax/context.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include "frontend/included.hpp"
#include "frontend/limits.hpp"
#include "frontend/outline.hpp"
#include "frontend/spelling.hpp"
#include "sate/lists.hpp"

namespace sate::proverif::reading {
namespace {

std::string_view described(Meaning::Sort sort) {
  using enum Meaning::Sort;
  switch (sort) {
    case reserved: return "a reserved word";
    case type: return "a type";
    case event: return "an event";
    case table: return "a table";
    case predicate: return "a predicate";
    case term_macro: return "a letfun";
    case process_macro: return "a process";
    case variable:
    case alias: return "a variable";
    default: return "a name or a function";
  }
}

}  // namespace

Context::Context(DiagnosticLog& errors, Budget& effort) : log(errors), budget(effort) {
  using enum Meaning::Sort;
  program.types = {"bitstring", "bool", "channel", "nat", "time"};
  program.symbols = {{.name = "true", .result = bool_type, .is_data = true},
                     {.name = "false", .result = bool_type, .is_data = true},
                     {.name = "0", .result = nat_type, .is_data = true},
                     {.name = "+1", .parameters = {nat_type}, .result = nat_type, .is_data = true}};
  for (TypeId id = 0; id < time_type; ++id) globals[program.types[id]] = {type, id};
  globals["true"] = {term, true_symbol, {}, bool_type};
  globals["false"] = {term, false_symbol, {}, bool_type};
  globals["is_nat"] = {is_nat, 0, {nat_type}, bool_type};
  for (const char* const word : {"attacker", "mess", "subterm", "any_type", "time", "sid"})
    globals[word] = {};
}

const Source& Context::source_of(std::string_view text) const {
  for (const Source& library : libraries)
    if (touches(library.text(), text.data())) return library;
  return log.source();
}

Place Context::place(std::string_view text) const {
  if (&source_of(text) == &log.source()) return log.place(text);
  return expansion != nullptr ? expansion->place : Place{};
}

void Context::error(const Node& node, const Complaint& complaint, Hint hint) {
  if (&source_of(node.text) != &log.source()) refuse(node.text, complaint, std::move(hint));
  log.error(node.text, complaint, std::move(hint));
}

void Context::refuse(std::string_view text, const Complaint& complaint, Hint hint) {
  const Source& source = source_of(text);
  if (&source == &log.source()) log.refuse(text, complaint, std::move(hint));
  log.throw_errors();
  Place inner = source.place(text);
  inner.file = source.name();
  throw InputError({at_include(complaint.at(inner, std::move(hint)), place(text))});
}

void Context::require(std::size_t amount, std::size_t limit, std::string_view what, const Node& node) {
  if (amount > limit) refuse(node.text, formatted("too many {}: the limit is {}", what, limit));
}

void Context::refuse_equivalence(const Node& node) {
  refuse(node.text.substr(0, node.name().size()),
         formatted("'{}' asks whether two processes are equivalent, and equivalence is not supported",
                   node.name()),
         "sate answers queries about one process: secrecy, correspondences and weak secrets");
}

void Context::unsupported(const Node& node, std::string what) {
  if (assertion != nullptr)
    assertion->obstacle = std::move(what);
  else if (std::ranges::count(program.unsupported, what, &Unsupported::what) == 0)
    program.unsupported.push_back({std::move(what), place(node.text)});
}

std::string Context::key_of(const Node& name) const {
  std::string key(name.text);
  if (expansion == nullptr) return key;
  if (const auto argument = expansion->arguments.find(name.text); argument != expansion->arguments.end())
    return argument->second;
  const auto global = globals.find(key);
  if (global != globals.end() && global->second.order < expansion->visible_names) return key;
  return formatted("{}@{}", key, expansion->number);
}

const Meaning* Context::find(const Node& name) const {
  budget.poll();
  const std::string key = key_of(name);
  const auto local =
      std::find_if(locals.rbegin(), locals.rend(), [&](const auto& entry) { return entry.first == key; });
  if (local != locals.rend()) return &local->second;
  const auto global = globals.find(key);
  return global == globals.end() ? nullptr : &global->second;
}

const Meaning* Context::find(const Node& name, std::initializer_list<Meaning::Sort> sorts,
                             std::string_view what) {
  if (const Meaning* const meaning = find(name)) {
    if (contains(sorts, meaning->sort)) return meaning;
    error(name, about("'{}' is {}, not {}", name.text, described(meaning->sort), what));
    return nullptr;
  }
  std::vector<std::string_view> names;
  const auto consider = [&](const auto& scope) {
    for (const auto& [key, meaning] : scope)
      if (contains(sorts, meaning.sort)) names.push_back(written(key));
  };
  consider(locals);
  consider(globals);
  error(name, about("'{}' is not declared", name.text),
        contains(later_names, name.text) ? "a declaration must be complete before its name is used"
                                         : did_you_mean(name.text, names));
  return nullptr;
}

void Context::declare(const Node& name, Meaning meaning) {
  meaning.place = place(name.text);
  meaning.order = globals.size();
  const auto [entry, is_new] = globals.emplace(key_of(name), std::move(meaning));
  if (is_new) return;
  const Meaning& earlier = entry->second;
  if (earlier.place.line != 0)
    error(name, about("'{}' is already declared", name.text).citing(" on", earlier.place));
  else
    error(name, about("'{}' is already {}", name.text, described(earlier.sort)));
}

SymbolId Context::declare_symbol(const Node& name, Meaning::Sort sort, Declaration declaration) {
  const auto symbol = static_cast<SymbolId>(program.symbols.size());
  declare(name, {sort, symbol, declaration.parameters, declaration.result});
  declaration.name = key_of(name);
  declaration.place = place(name.text);
  program.symbols.push_back(std::move(declaration));
  return symbol;
}

VariableId Context::new_variable(const Node& name, TypeId type) {
  count(name, 1);
  program.variables.push_back({key_of(name), type, place(name.text)});
  return static_cast<VariableId>(program.variables.size() - 1);
}

void Context::bind(VariableId variable) {
  const Variable& bound = program.variables[variable];
  locals.emplace_back(bound.name, Meaning{Meaning::Sort::variable, variable, {}, bound.type});
}

std::vector<VariableId> Context::bind_all(const Node& list, bool allows_failure) {
  std::vector<VariableId> variables;
  for (const Node& group : list.children) {
    const TypeId type = type_named(group[1]);
    const bool may_fail = group.size() > 2;
    if (may_fail && !allows_failure)
      error(group[2], "only the parameters of a macro and the variables of 'fun ... reduc' may fail");
    for (const Node& name : group[0].children) {
      if (const Meaning* const other = find(name);
          other != nullptr && other->sort == Meaning::Sort::variable && contains(variables, other->id))
        error(name, about("'{}' is declared twice in this list", name.text));
      variables.push_back(new_variable(name, type));
      program.variables.back().may_fail = may_fail;
      bind(variables.back());
    }
  }
  return variables;
}

// A variable does not hide a type.
TypeId Context::type_named(const Node& name) {
  if (mode == Mode::query && name.text == "time") return time_type;
  if (mode == Mode::query && name.text == "sid") {
    add_once(program.types, "sid");
    return static_cast<TypeId>(position_of(program.types, "sid"));
  }
  auto variables = std::exchange(locals, {});
  const Meaning* const meaning = find(name, {Meaning::Sort::type}, "a type");
  locals = std::move(variables);
  return meaning != nullptr ? meaning->id : any_type;
}

std::string_view Context::name_of(TypeId type) const { return written(program.types[type]); }

void Context::expect_type(const Node& node, TypeId found, TypeId expected) {
  if (found == expected || found == any_type || expected == any_type) return;
  Hint hint;
  for (const auto& [key, meaning] : globals)
    if (meaning.sort == Meaning::Sort::converter && meaning.parameters[0] == found &&
        meaning.result == expected)
      hint = formatted("'{}' converts it", written(key));
  error(node,
        about("'{}' has the type {}, but {} is expected here", excerpt(node.text), name_of(found),
              name_of(expected)),
        hint);
}

SymbolId Context::tuple_of(std::vector<TypeId> types) {
  if (program.ignores_types) std::ranges::fill(types, bitstring_type);
  const auto [entry, is_new] = tuples_.emplace(types, static_cast<SymbolId>(program.symbols.size()));
  if (is_new)
    program.symbols.push_back(
        {.kind = Declaration::Kind::tuple, .parameters = std::move(types), .is_data = true});
  return entry->second;
}

Checked Context::make(const Node& node, Tree::Kind kind, std::uint32_t id, TypeId type,
                      std::vector<Checked> children) {
  count(node, 1);
  Checked made{{kind, id, {}, place(node.text)}, type};
  made.tree.children.reserve(children.size());
  for (Checked& child : children) {
    made.depth = std::max(made.depth, child.depth + 1);
    made.tree.children.push_back(std::move(child.tree));
  }
  require(made.depth, limits::process_depth, "statements and terms within each other", node);
  return made;
}

void Context::count(const Node& node, std::size_t trees) {
  budget.poll();
  require(size_ += trees, limits::process_size, "statements and terms once the macros are expanded", node);
}

unsigned Context::number(const Node& numeral, std::size_t limit, std::string_view what) {
  unsigned value = std::numeric_limits<unsigned>::max();
  std::from_chars(numeral.text.data(), numeral.text.data() + numeral.text.size(), value);
  if (value > limit) refuse(numeral.text, formatted("this {} is too large: the limit is {}", what, limit));
  return value;
}

}  // namespace sate::proverif::reading
