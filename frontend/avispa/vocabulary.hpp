// The names of an IF file with their types, and the terms and facts made of them.
#pragma once

#include <string_view>
#include <unordered_map>

#include "frontend/avispa/findings.hpp"
#include "frontend/avispa/messages.hpp"
#include "frontend/avispa/syntax.hpp"
#include "sate/protocol.hpp"

namespace sate::avispa {

class Vocabulary {
 public:
  // Reads the declarations among the file's items. An undeclared name has type message.
  Vocabulary(Terms& terms, Findings& findings, const Node& file);

  TermId term(const Node& node);
  // A predicate applied to terms; no_term after an error.
  TermId fact(const Node& node);
  // The facts and conditions of a left side or an attack state. State facts go to `present`.
  Guard guard(const Node& list);
  bool is_state(TermId fact) const { return terms_.name(fact).starts_with("state_"); }
  bool is_knowledge(TermId fact) const { return terms_.head(fact) == iknows_; }

 private:
  void declare(const Node& declaration);
  TermId type(const Node& node);
  TermId leaf(std::string_view name);
  TermId operation(const Node& call);
  void add_condition(Guard& guard, const Node& node, bool positive);
  bool has_arity(const Node& call, std::size_t arity);

  Terms& terms_;
  Findings& findings_;
  SizeLimit limited_;
  Symbol iknows_;
  std::unordered_map<std::string_view, TermId> leaves_;
};

}  // namespace sate::avispa
