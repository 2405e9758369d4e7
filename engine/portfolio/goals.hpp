// The bounded search for attacks. Goals are searched in growing scopes of the scenario (scopes.hpp): an
// attack in any scope counts, but only a search of the whole scenario can show that there is none. A goal
// stays open until one of the two has happened, so a limit leaves it inconclusive.
#pragma once

#include <map>

#include "engine/causal/coverage.hpp"
#include "engine/portfolio/scopes.hpp"

namespace sate::portfolio {

struct FormulaSize {
  void add(const FormulaSize& other);

  std::uint64_t events = 0;
  std::uint64_t variables = 0;
  std::array<std::uint64_t, family_names.size()> clauses{};  // by family
};

class GoalSearch {
 public:
  // `goals` has all goals of the protocol, selected or not.
  GoalSearch(const Protocol& protocol, const Options& options, Budget& budget,
             std::vector<GoalResult>& goals);

  // Of the selected goals.
  std::vector<std::size_t> with(Verdict verdict) const;
  // The inconclusive ones that a search may still settle.
  std::vector<std::size_t> open() const;
  // The goals that have no attack as far as the bounded search can tell.
  std::vector<std::size_t> unproved() const;
  bool has_attack() const;
  // Those of the searches that the unproved negative answers rest on.
  std::vector<Omission> omissions() const;
  // Of the formulas that have settled a goal, together. Each counts as it was at its last answer.
  FormulaSize size_of_formulas() const;

  // These four throw LimitReached. A glance finds most attacks, at little cost.
  void glance();
  // The first rounds of settle().
  void search_briefly() { search_scopes(efforts::in_a_part); }
  // Once a goal is broken, this leaves others open if they prove hard, unless the options name them.
  void settle();
  // Only these goals, with at most this effort for each in each scope.
  void try_with(const std::vector<std::size_t>& goals, Effort effort);
  // If the source rejects it, the goal is left inconclusive.
  void accept_attack(const Run& attack, std::string_view engine);
  // Whether the search for a guessing goal has ended in a run that is no attack.
  bool is_only_suspected(std::size_t goal) const;

  // The diagnosis goes on with these.
  CheckContext context;
  Scopes scopes{context};
  Coverage coverage{context.protocol};  // what the attacks show to happen

 private:
  Effort most_effort(bool is_whole) const;
  std::string_view note_answer(ScopeSearch& scope, std::size_t goal);
  bool search(ScopeSearch& scope, std::size_t goal, Effort effort, bool is_whole);
  void take_turns(CausalSearch& scope, std::vector<std::size_t> goals, bool is_whole, Effort limit);
  void search_scopes(Effort limit = any_effort);
  void revisit_caveats();
  void settle_in_threads(std::size_t threads);
  // These deal with runs that have turned out to be no attacks, and are in suspicions.cpp.
  void note_suspicion(const Violation& supposed, std::string_view engine);
  void adopt_suspicions(const GoalSearch& worker);
  void try_single_secrets(Effort effort);
  void follow_suspicions(Effort effort);
  void search_past_rejections();

  std::vector<GoalResult>& goals_;
  std::vector<std::vector<std::string>> caveats_;  // by goal
  std::vector<Violation> supposed_;                // by the runs in which no guess can be tested
  std::map<const CausalSearch*, FormulaSize> sizes_;
  FormulaSize sizes_in_threads_;
};

}  // namespace sate::portfolio
