// The names and macros that are in force at a place in the file, and the terms that are written with them.
//
// A file, a protocol and a role each have a scope. Macros have none: one holds from its place in the text on,
// and the names in its body are looked up where it is used.
#pragma once

#include <map>
#include <set>
#include <string_view>
#include <vector>

#include "frontend/spdl/declarations.hpp"
#include "frontend/spdl/model.hpp"
#include "frontend/spdl/tree.hpp"

namespace sate::spdl {

std::vector<std::string_view> reserved_words();
std::vector<std::string_view> claim_kind_names();

class Scopes {
 public:
  using Scope = std::map<std::string_view, TermId>;
  enum class Level : std::uint8_t { file, protocol, role };

  // Opens the scope of the file, with the predefined names.
  Scopes(Model& model, const Node& file);

  Level level() const { return static_cast<Level>(scopes_.size() - 1); }
  void enter(Scope scope = {});
  Scope leave();

  // The name in the innermost scope. It gets this sort unless that scope has it already.
  TermId declare(std::string_view spelling, Name::Sort sort);
  // no_term if the innermost scope lacks it.
  TermId find_innermost(std::string_view spelling) const;
  // The same, after an error, if it is no type.
  TermId find_type(std::string_view spelling);
  // Scyther makes each label a secret constant of its protocol.
  void note_label(std::string_view label) { labels_.emplace(label, no_term); }
  // No error calls a name undeclared that this text may have declared.
  void note_damage(std::string_view text);

  void define_macro(std::string_view spelling, const Node& body);
  TermId term(const Node& node) { return expanded(node, true); }
  // The same for the term that gives the kind of a claim.
  TermId claim_kind(const Node& node);
  // The name that a term comes to without its brackets and its macros; empty if it is no name.
  std::string_view plain_name(const Node& node) const;

 private:
  struct Macro {
    TermId body = no_term;  // its leaves are mere spellings
    std::string_view where;
    std::string_view name;  // the body, if that is one name
    std::size_t block = 0;  // the role or protocol in which it replaced another macro, or 0
  };

  TermId predefine(std::string_view spelling, Name name);
  TermId expanded(const Node& node, bool resolves);
  TermId leaf(std::string_view spelling, bool resolves);
  TermId use_macro(const Macro& macro, std::string_view use);
  TermId resolved(TermId body, std::string_view use);
  TermId look_up(std::string_view spelling, std::string_view use);
  TermId undeclared(std::string_view spelling, std::string_view use);
  Hint hint_on_undeclared(std::string_view spelling, std::string_view use) const;

  Model& model_;
  Declarations declarations_;
  bool expects_claim_ = false;
  std::vector<Scope> scopes_;
  std::vector<std::size_t> blocks_{0};  // a number for each open scope
  std::size_t blocks_opened_ = 0;
  Scope labels_;
  Scope role_constants_;  // the hash functions that roles declare, which are the same in all of them
  std::map<std::string_view, Macro> macros_;
  std::set<std::string_view> excused_;
};

}  // namespace sate::spdl
