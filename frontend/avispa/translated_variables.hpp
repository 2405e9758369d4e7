// Gives the variables of a role the meaning that they had in HLPSL, in IF that hlpsl2if wrote.
//
// hlpsl2if puts the variables of all roles into one name space, together with names of its own: Dummy_X for
// the old value of X, and SID for the number of the instance. The signature of a state fact still has the
// types that the role declared.
#pragma once

#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "frontend/avispa/term_reader.hpp"
#include "frontend/protocol/unset.hpp"

namespace sate::avispa {

class TranslatedVariables {
 public:
  TranslatedVariables(Terms& terms, DiagnosticLog& log, TermReader& reader, const Node& file);

  // Mends a rule whose two states have been set. Returns the variables that it replaced by others.
  Substitution mend_rule(Transition& transition, const Node& rule);
  // The state in which an instance starts, from the fact in the initial state.
  TermId initial_state(TermId written, std::string_view where);

 private:
  // Where a state fact has SID or Dummy_SID on the left of some rule.
  struct NumberSlots {
    std::vector<std::size_t> slots;
    bool is_own_variable = false;  // the role has a variable of that name
    bool reported = false;
  };

  void find_number_slots(const Node& state);
  NumberSlots* own_number_slots(TermId state);
  void add_instance_number(Transition& transition);
  void separate_old_values(Transition& transition, const Node& rule);
  TermId type_in_role(const Transition& transition, TermId variable);
  void report_functions(const Transition& transition, std::string_view where);

  Terms& terms_;
  DiagnosticLog& log_;
  TermReader& reader_;
  DummyNamer namer_;
  std::unordered_map<std::string_view, NumberSlots> number_slots_;  // by state fact
  std::unordered_set<std::string_view> reported_;
};

}  // namespace sate::avispa
