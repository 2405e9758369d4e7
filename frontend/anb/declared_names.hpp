// The names of an AnB file with their types, and the terms that are written with them.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/anb/narration.hpp"

namespace sate::anb {

class DeclaredNames {
 public:
  // Reads the Types section of `file`.
  DeclaredNames(ProtocolDraft& draft, const Node& file);

  TermId atom(const Node& name);
  // A term or a list of them.
  Message message(const Node& node);
  // Reports a variable of the Knowledge section unless it is declared as an Agent, and as nothing else.
  void require_agent(const Mention& variable);
  // Warns of the variables that have been used without a declaration.
  void warn_of_undeclared();

  const std::vector<TermId>& sequence_numbers() const { return sequence_numbers_; }
  std::vector<std::string> constants() const;

 private:
  struct Name {
    TermId term = no_term;
    std::string_view type;        // empty if it is not declared
    std::string_view other_type;  // of a second declaration that contradicts the first
    bool is_applied = false;
  };

  void declare(const Node& declaration);
  TermId type_named(const Node& declaration);
  TermId make_atom(std::string_view name, TermId type);
  TermId term(const Node& node, std::vector<Mention>& parts);
  TermId tuple(std::span<const Node> nodes, std::vector<Mention>& parts);
  TermId application(const Node& call, std::vector<Mention>& parts);
  void warn_of_misspelt_operator(std::string_view function);

  ProtocolDraft& draft_;
  Terms& terms_;
  bool uses_xor_;
  std::map<std::string_view, Name> names_;  // a key is the name's first occurrence
  std::vector<TermId> sequence_numbers_;
};

}  // namespace sate::anb
