// Translates Scyther's terms into the messages of a Protocol.
//
// Two things that Scyther decides while it searches must be decided here: which of its types a variable
// takes, and which kind of key a variable holds. A step that depends on them is split into cases.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "frontend/spdl/keys.hpp"
#include "sate/protocol.hpp"

namespace sate::spdl {

// An assumption about the values of some variables.
struct Case {
  Guard guard;                        // its tests
  std::map<TermId, TermId> examples;  // for a variable that is not its own inverse, a key of the same kind
};

class Messages {
 public:
  // Gives the protocol the intruder's knowledge, the rules for its keys, and the spelling of its functions.
  Messages(Model& model, Protocol& protocol);

  // Variables are named anew in each role, its role names first.
  void begin_role(const ProtocolBlock& protocol);
  TermId of(TermId term, const Case& assumed = {});
  std::vector<TermId> of(const std::vector<TermId>& terms, const Case& assumed = {});
  // Cases that cover all values, for a step that has these terms and gives values to the variables `bound`.
  std::vector<Case> cases(const std::vector<TermId>& terms, const std::vector<TermId>& bound,
                          std::string_view where);

 private:
  void declare_rules(TermPrinter::Functions& functions);
  TermId constant(TermId leaf);
  TermId variable(TermId leaf);
  TermId type_term(TermId type);
  TermId atom_type(TermId leaf);
  TermId any_value(TermId type = type::message);
  Symbol cipher_for(TermId key, const Case& assumed) const;
  std::vector<TermId> types_taken_by(TermId variable);
  std::vector<Case> type_cases(TermId variable);
  std::vector<Case> key_cases(TermId variable, bool makes_keys);

  Model& model_;
  Terms& terms_;
  Keys keys_;
  std::map<TermId, TermId> constants_;
  std::set<std::string> constant_names_{"i", "start"};
  std::map<TermId, TermId> variables_;  // of the role
  std::set<std::string> variable_names_;
  std::size_t placeholders_ = 0;
};

}  // namespace sate::spdl
