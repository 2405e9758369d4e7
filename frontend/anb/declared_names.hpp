// The names of an AnB file with their types, and the terms that are written with them.
#pragma once

#include <map>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/anb/definitions.hpp"
#include "frontend/anb/narration.hpp"

namespace sate::anb {

std::vector<std::string_view> built_in_type_names();

class DeclaredNames {
 public:
  // Reads the Types and the Definitions of `file`. Throws InputError if the definitions cannot be expanded.
  DeclaredNames(ProtocolDraft& draft, const Node& file);

  TermId role(const Node& name);
  // A term or a list of them, with its definitions expanded.
  Message message(const Node& node);
  // Reports a variable of the Knowledge section unless it is declared as an Agent, and as nothing else.
  void require_agent(const Mention& variable);
  // Warns of the variables that have been used without a declaration.
  void warn_of_undeclared();

  const std::vector<TermId>& sequence_numbers() const { return sequence_numbers_; }
  std::vector<std::string> constants() const;
  // The definitions without parameters that have been used so far.
  const std::vector<Abbreviation>& abbreviations() const { return abbreviations_; }

 private:
  struct Name {
    TermId term = no_term;
    std::string_view type;        // empty if it is not declared
    std::string_view other_type;  // of a second declaration that contradicts the first
    bool is_applied = false;
  };

  // A definition that is being expanded.
  struct Expansion {
    const Definition& definition;
    std::span<const Node> arguments;
    const Expansion* caller;  // in which the arguments are written; null outside the Definitions
    std::string_view text;    // the use outside the Definitions that has led here
  };

  void declare(const Node& declaration);
  void check_defined_name(std::string_view name);
  TermId type_named(const Node& declaration);
  TermId make_atom(std::string_view name, TermId type);
  TermId atom(const Node& name);
  TermId term(const Node& node, const Expansion* within, std::vector<Mention>& parts);
  TermId expanded(const Node& node, const Expansion* within, std::vector<Mention>& parts);
  TermId tuple(std::span<const Node> nodes, const Expansion* within, std::vector<Mention>& parts);
  TermId application(const Node& call, const Expansion* within, std::vector<Mention>& parts);
  TermId applied(const Node& call, const Expansion* within, std::vector<Mention>& parts);
  void warn_of_misspelt_operator(std::string_view function);

  ProtocolDraft& draft_;
  Terms& terms_;
  bool uses_xor_;
  std::map<std::string_view, Name> names_;  // a key is the name's first occurrence
  std::vector<TermId> sequence_numbers_;
  Definitions definitions_;
  std::vector<Abbreviation> abbreviations_;
  std::set<std::string_view> abbreviated_;  // their names
  std::size_t depth_ = 0;                   // of the calls of term()
  std::size_t expanded_terms_ = 0;          // in the whole file
};

}  // namespace sate::anb
