#include "frontend/spdl/scopes.hpp"

#include "frontend/limits.hpp"
#include "frontend/outline.hpp"
#include "frontend/spelling.hpp"
#include "frontend/wording.hpp"

namespace sate::spdl {
namespace {

constexpr std::pair<std::string_view, ClaimKind> claim_names[] = {
    {"Secret", ClaimKind::secret},   {"SKR", ClaimKind::secret},
    {"Alive", ClaimKind::alive},     {"Weakagree", ClaimKind::weakagree},
    {"Commit", ClaimKind::commit},   {"Niagree", ClaimKind::niagree},
    {"Nisynch", ClaimKind::nisynch}, {"Reachable", ClaimKind::reachable},
    {"Running", ClaimKind::running}, {"Empty", ClaimKind::signal},
    {"SID", ClaimKind::signal},      {"NotEqual", ClaimKind::not_equal}};

}  // namespace

std::vector<std::string_view> reserved_words() {
  return words_of(
      "protocol role singular send recv read claim const secret fresh var hashfunction function usertype "
      "inversekeys inversekeyfunctions compromised untrusted knows macro run option match not trusted");
}

std::vector<std::string_view> claim_kind_names() {
  return mapped(claim_names, [](const auto& entry) { return entry.first; });
}

Scopes::Scopes(Model& model, const Node& file) : model_(model), declarations_(file, model.log), scopes_(1) {
  const Name type{.sort = Name::Sort::type};
  model.agent = predefine("Agent", type);
  model.function = predefine("Function", type);
  model.ticket = predefine("Ticket", type);
  for (const std::string_view other : {"Nonce", "SessionKey", "Data"}) predefine(other, type);
  for (const auto& [spelling, kind] : claim_names) predefine(spelling, {.claim = kind});
  model.pk = predefine("pk", {.types = {model.function}, .is_public = true});
  model.sk = predefine("sk", {.types = {model.function}, .inverse_function = model.pk});
  model.k = predefine("k", {.types = {model.function}});
  model.name(model.pk).inverse_function = model.sk;
  model.state_mark = model.add_name({.spelling = "Compromise", .claim = ClaimKind::signal});
}

TermId Scopes::predefine(std::string_view spelling, Name name) {
  name.spelling = spelling;
  name.is_global = true;
  return scopes_.front()[spelling] = model_.add_name(std::move(name));
}

void Scopes::enter(Scope scope) {
  scopes_.push_back(std::move(scope));
  blocks_.push_back(++blocks_opened_);
}

Scopes::Scope Scopes::leave() {
  if (level() == Level::protocol) labels_.clear();
  Scope scope = std::move(scopes_.back());
  scopes_.pop_back();
  blocks_.pop_back();
  return scope;
}

TermId Scopes::declare(std::string_view spelling, Name::Sort sort) {
  TermId& found = scopes_.back()[spelling];
  const bool is_shared = sort == Name::Sort::constant && level() == Level::role;
  if (found == no_term && is_shared) found = role_constants_[spelling];
  if (found == no_term)
    found = model_.add_name(
        {.spelling = std::string(spelling), .sort = sort, .is_global = level() == Level::file});
  if (is_shared && model_.is(found, sort)) role_constants_[spelling] = found;
  model_.log.require(model_.names.size(), limits::spdl_names, "names", spelling);
  model_.name(found).where = spelling;
  return found;
}

TermId Scopes::find_innermost(std::string_view spelling) const {
  const auto found = scopes_.back().find(spelling);
  return found == scopes_.back().end() ? no_term : found->second;
}

TermId Scopes::find_type(std::string_view spelling) {
  const Scope& globals = scopes_.front();
  const auto found = globals.find(spelling);
  if (found != globals.end() && model_.is(found->second, Name::Sort::type)) return found->second;
  if (excused_.contains(spelling)) return no_term;
  std::vector<std::string_view> types;
  for (const auto& [other, name] : globals)
    if (model_.is(name, Name::Sort::type)) types.push_back(other);
  const std::string hint = formatted("write 'usertype {};' before the protocol", spelling);
  model_.log.error(spelling, about("'{}' is not a type", spelling),
                   did_you_mean(spelling, types, found == globals.end() ? hint : ""));
  return no_term;
}

void Scopes::note_damage(std::string_view text) {
  model_.is_damaged = true;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find_first_of(" \t\n,;:.(){}[]=", start), text.size());
    excused_.insert(text.substr(start, end - start));
    start = end + 1;
  }
}

void Scopes::define_macro(std::string_view spelling, const Node& body) {
  const TermId meaning = expanded(body, false);
  const auto old = macros_.find(spelling);
  const bool replaces = old != macros_.end() && old->second.body != meaning;
  macros_[spelling] = {meaning, spelling, plain_name(body), replaces ? blocks_.back() : 0};
}

TermId Scopes::claim_kind(const Node& node) {
  expects_claim_ = node.kind == Kind::name;
  const TermId kind = term(node);
  expects_claim_ = false;
  return kind;
}

std::string_view Scopes::plain_name(const Node& node) const {
  if (node.kind == Kind::list && node.size() == 1) return plain_name(node[0]);
  if (node.kind != Kind::name) return {};
  const auto macro = macros_.find(node.text);
  return macro == macros_.end() ? node.text : macro->second.name;
}

TermId Scopes::expanded(const Node& node, bool resolves) {
  if (node.kind == Kind::name) {
    const auto macro = macros_.find(node.text);
    if (macro == macros_.end()) return leaf(node.text, resolves);
    return resolves ? use_macro(macro->second, node.text) : macro->second.body;
  }
  if (node.kind == Kind::list)
    return model_.tuple(mapped(node.children, [&](const Node& part) { return expanded(part, resolves); }),
                        node.text);
  const bool is_call = node.kind == Kind::call;
  const TermId first = is_call ? leaf(node[0].text, resolves) : expanded(node[0], resolves);
  const TermId second = expanded(node[1], resolves);
  return is_call ? model_.terms.make(sym::apply, {first, second})
                 : model_.terms.make(sym::scrypt, {second, first});
}

TermId Scopes::leaf(std::string_view spelling, bool resolves) {
  if (!resolves) return model_.terms.constant(spelling);
  const TermId found = look_up(spelling, spelling);
  model_.charge(found, spelling);
  return found;
}

TermId Scopes::use_macro(const Macro& macro, std::string_view use) {
  if (!contains(blocks_, macro.block))
    model_.log.warn(macro.where, "macro-scope",
                    about("this replaces the macro '{}' for the rest of the file", use)
                        .citing(", as at", model_.log.place(use)),
                    "macros ignore scope, so give this one a name of its own");
  model_.charge(macro.body, use);
  return resolved(macro.body, use);
}

TermId Scopes::resolved(TermId body, std::string_view use) {
  if (model_.is_leaf(body)) return look_up(model_.terms.name(body), use);
  return map_arguments(model_.terms, body, [&](TermId part) { return resolved(part, use); });
}

TermId Scopes::look_up(std::string_view spelling, std::string_view use) {
  for (std::size_t depth = scopes_.size(); depth-- > 0;)
    if (scopes_[depth].contains(spelling)) return scopes_[depth].at(spelling);
  const auto label = labels_.find(spelling);
  if (label == labels_.end()) return undeclared(spelling, use);
  if (label->second == no_term) {
    label->second = model_.add_name({.spelling = std::string(spelling)});
    model_.log.warn(use, "label-as-term",
                    about("'{}' is declared only as a label, which makes it a secret constant", spelling),
                    "declare a constant of another name");
  }
  return label->second;
}

// A type is never what a term was meant to be, and the name of a claim only in its place.
Hint Scopes::hint_on_undeclared(std::string_view spelling, std::string_view use) const {
  if (macros_.contains(spelling))
    return "a macro cannot stand for a function, or be used before it is defined";
  if (std::string elsewhere = declarations_.hint_on_other_scope(spelling, use); !elsewhere.empty())
    return elsewhere;
  const std::size_t sign = spelling.find_first_of("-^");
  const auto has_operand = [&](const Scope& scope) { return scope.contains(spelling.substr(0, sign)); };
  if (sign != std::string_view::npos && std::ranges::any_of(scopes_, has_operand))
    return formatted("SPDL has no arithmetic, and reads '{}' as part of a name: declare a function",
                     spelling[sign]);
  Speller speller(spelling);
  for (const Scope& scope : scopes_)
    for (const auto& [name, term] : scope)
      if (!model_.is(term, Name::Sort::type) && model_.name(term).claim.has_value() == expects_claim_)
        speller.consider(name);
  for (const auto& entry : macros_) speller.consider(entry.first);
  if (spelling.size() > 2 && !speller.nearest().empty()) return speller.suggestion();
  return "declare it before this line, with 'fresh', 'var', 'const' or 'hashfunction'";
}

// The name is then declared, so that it is reported once in its block.
TermId Scopes::undeclared(std::string_view spelling, std::string_view use) {
  if (!excused_.contains(spelling)) {
    model_.log.error(use,
                     spelling == use ? about("'{}' is not declared", spelling)
                                     : about("'{}', in the macro '{}', is not declared here", spelling, use),
                     hint_on_undeclared(spelling, use));
  }
  model_.is_damaged = true;
  model_.log.require(model_.names.size(), limits::spdl_names, "names", use);
  return scopes_.back()[spelling] = model_.add_name({.spelling = std::string(spelling)});
}

}  // namespace sate::spdl
