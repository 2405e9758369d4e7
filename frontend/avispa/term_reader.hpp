// The names of an IF file with their types, and the terms and facts made of them.
#pragma once

#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "frontend/diagnostic_log.hpp"
#include "frontend/protocol/messages.hpp"
#include "frontend/protocol/tree.hpp"
#include "frontend/protocol/unset.hpp"
#include "sate/protocol.hpp"

namespace sate::avispa {

using namespace protocol;

inline constexpr std::string_view state_prefix = "state_";

class TermReader {
 public:
  // Reads the declarations among the file's items. An undeclared name has type message.
  // `translated` says that hlpsl2if wrote the file.
  TermReader(Terms& terms, DiagnosticLog& log, const Node& file, bool translated);

  TermId term(const Node& node);
  // A predicate applied to terms; no_term after an error.
  TermId fact(const Node& node);
  // The facts and conditions of a left side or an attack state. State facts go to `present`.
  Guard guard(const Node& list);
  bool is_state(TermId fact) const { return terms_.name(fact).starts_with(state_prefix); }
  bool is_knowledge(TermId fact) const { return terms_.head(fact) == iknows_; }
  bool is_declared(std::string_view name) const { return declared_.contains(name); }
  // hlpsl2if 2.0 lists a variable under each type that some role gives it. It is read with type message.
  bool has_several_types(std::string_view name) const { return several_types_.contains(name); }
  // The type of an argument of a state fact according to the signature, or else message.
  TermId slot_type(TermId state, std::size_t slot);
  // `term`, unless it is too deep or too large.
  TermId limited(TermId term, std::string_view where) { return limited_(term, where); }

  // The constants that the intruder must know for the terms that have been read.
  const std::vector<TermId>& public_constants() const { return public_constants_; }

 private:
  void declare(const Node& declaration);
  TermId type(const Node& node);
  TermId leaf(std::string_view name);
  TermId operation(const Node& call);
  Symbol predicate(std::string_view name);
  void add_condition(Guard& guard, const Node& node, bool positive);
  bool has_arity(const Node& call, std::size_t arity);

  Terms& terms_;
  DiagnosticLog& log_;
  SizeLimit limited_{terms_, log_};
  Symbol iknows_ = terms_.symbol("iknows");
  bool translated_;
  std::unordered_map<std::string_view, TermId> leaves_{{"i", intruder_name}, {"start", start_signal}};
  std::unordered_set<std::string_view> declared_;
  std::unordered_set<std::string_view> several_types_;
  std::unordered_map<std::string_view, const Node*> signatures_;
  std::vector<TermId> public_constants_;
};

}  // namespace sate::avispa
