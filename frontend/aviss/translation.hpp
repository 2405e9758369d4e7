// The stages from an IF file to a SATE problem (section 5 of the AVISS report).
#pragma once

#include <optional>

#include "frontend/aviss/file.hpp"
#include "sate/problem.hpp"

namespace sate::aviss {

// The file's rules as STRIPS rules within the loop bound, without sorts. With `strip_types`, a variable
// loses its wrapper, as in an untyped file.
Problem interpret(IfFile file, unsigned loops, bool strip_types, const Budget& budget);

// A goal of the IF is a conjunction of facts.
Formula conjunction_of(const std::vector<TermId>& facts);
std::vector<TermId> facts_of(const ProblemGoal& goal);

// Needs every rule to move at most one role instance, whose step is a constant.
void forget_unread_knowledge(RuleSystem& system, const FormatSymbols& words);

// Section 5.3: one fluent for each term that a role knows. Nothing if that could change the runs.
std::optional<RuleSystem> split_knowledge(const RuleSystem& system, const FormatSymbols& words,
                                          unsigned loops, bool forgets);

// Section 5.1: that no agent sends to itself, and that none waits for itself, where the rules prove it.
std::vector<Invariant> distinct_agents(const RuleSystem& system, const FormatSymbols& words);

struct SortChoices {
  unsigned loops = 0;
  bool message_sorts = true;  // section 5.2; otherwise the general messages of Figure 4
  bool typed = true;          // otherwise message sorts narrow the intruder's choices: see choices.hpp
};

struct Sorting {
  SortDeclarations signature;
  std::vector<bool> fitting_rules;  // the others have a premise that no rule can bring about
  std::vector<bool> fitting_simplifications;
  bool restricts_choices = false;
};

// Sorts that admit every fluent of every run, unless they restrict the intruder's choices.
Sorting infer_sorts(const RuleSystem& system, const FormatSymbols& words, SortChoices choices,
                    const Budget& budget);

}  // namespace sate::aviss
