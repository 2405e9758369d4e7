// What the stages of the HLPSL front end share: the declarations of a specification, and the protocol that
// is being built from it.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "frontend/diagnostic_log.hpp"
#include "frontend/protocol/audit.hpp"
#include "frontend/protocol/messages.hpp"
#include "frontend/protocol/tree.hpp"
#include "frontend/protocol/unset.hpp"
#include "frontend/spelling.hpp"
#include "sate/budget.hpp"
#include "sate/hash.hpp"
#include "sate/printer.hpp"
#include "sate/protocol.hpp"

namespace sate::hlpsl {

using protocol::Kind;
using protocol::Node;

// Variables in one role, and transitions in one role.
inline constexpr std::size_t role_size_limit = 2'000;

struct Variable {
  std::string_view name;  // at its declaration
  TermId type = no_term;
  bool is_broken = false;    // its type is in error, so it may be used as anything
  bool is_function = false;  // declared with ->; its value is a function's name or a set of pairs
  bool is_fresh = false;     // text(fresh) of AVISPA 1.0, which needs no new()
  TermId old_value = no_term;
  TermId new_value = no_term;
};

struct Definition {
  std::string_view name;
  std::vector<Variable> variables;  // the parameters, then the locals
  std::size_t parameter_count = 0;
  std::unordered_map<std::string_view, std::size_t> by_name;
  IdMap<TermId, std::size_t> by_value;  // old and new
  std::optional<std::size_t> player;
  std::vector<const Node*> init;
  std::vector<const Node*> knowledge;
  const Node* accept = nullptr;
  const Node* transitions = nullptr;
  const Node* composition = nullptr;
  // A syntax error may have hidden some of these, so their absence is no further error.
  bool parameters_damaged = false;
  bool variables_damaged = false;

  bool is_basic() const { return transitions != nullptr; }
  const Variable* find(std::string_view variable) const {
    const auto found = by_name.find(variable);
    return found == by_name.end() ? nullptr : &variables[found->second];
  }
  // The variables that the state fact holds, in its order: the player first, and no channels.
  std::vector<std::size_t> slots() const;
  // `wanted`, changed if a variable has that name.
  std::string unused_name(std::string wanted) const;
};

struct Constant {
  TermId term = no_term;
  std::string_view declaration;  // empty if there is none
  bool type_known = true;
};

struct Specification {
  Specification(const Source& source, Budget& run_budget) : log(source), budget(run_budget) {}

  DiagnosticLog log;
  Budget& budget;
  Protocol protocol;
  Terms& terms = protocol.terms;
  protocol::SizeLimit limited{terms, log};
  TermId set_type = protocol::set_type(terms);

  std::vector<Definition> definitions;
  std::unordered_map<std::string_view, std::size_t> definition_by_name;
  std::unordered_map<std::string_view, Constant> constants;
  std::vector<std::string_view> constant_names;  // those declared, in order
  // The names already reported as undeclared, each with its role.
  std::set<std::pair<std::string_view, std::string_view>> undeclared;
  IdMap<TermId, std::string_view> first_uses;  // of the undeclared constants
  std::vector<const Node*> goals;
  std::vector<TermId> goal_labels;
  const Node* main_call = nullptr;
  bool damaged = false;  // a syntax error may have hidden a role or a constant

  // Operators that exist only until transitions and instances are made.
  Symbol set_literal = terms.symbol("{}");
  Symbol insertion = terms.symbol("cons()");
  Symbol removal = terms.symbol("delete()");

  // `wanted`, changed if a constant has that name.
  std::string unused_name(std::string wanted) const {
    while (constants.contains(wanted)) wanted += '_';
    return wanted;
  }
  // A dummy differs from every constant of the model.
  protocol::DummyNamer dummy_namer = [this](const std::string& usual) { return unused_name(usual); };

  bool makes_set(TermId term) const {
    const Symbol head = terms.head(term);
    return head == set_literal || head == insertion || head == removal;
  }

  const Definition* find_definition(std::string_view name) const {
    const auto found = definition_by_name.find(name);
    return found == definition_by_name.end() ? nullptr : &definitions[found->second];
  }
};

inline const Node& without_groups(const Node& node) {
  return node.kind == Kind::group ? without_groups(node[0]) : node;
}

// The variable for the last argument of a role's state fact.
inline TermId instance_variable(Specification& spec, const Definition& role) {
  return spec.terms.variable(role.unused_name("SID"), type::nat);
}

// Fills in the definitions, the constants, the goals and the main call.
void declare(Specification& spec, const Node& specification);

}  // namespace sate::hlpsl
