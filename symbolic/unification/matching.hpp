// Decides a negated test: can the variables that stand for every value make two terms equal?
//
// This is unification modulo the prelude's equations and the variables' types, by a backtracking search. Each
// step replaces one equation by alternatives. Most steps keep every solution. One that may not is taken only
// when no other is left, and if nothing is found after it, the answer is `undecided` rather than `no`. That
// takes a general variable that is in an equation twice, under xor or exp, or open parts on both sides of an
// untyped list.
#pragma once

#include <optional>

#include "sate/budget.hpp"
#include "sate/protocol.hpp"
#include "symbolic/unification/theory.hpp"

namespace sate::symbolic {

enum class Match : std::uint8_t { no, undecided, yes };

class Matcher {
 public:
  Matcher(const Theory& theory, const Budget& budget)
      : theory_(theory), terms_(theory.terms), budget_(budget) {}

  // Every variable of the two normal forms is free.
  Match match(TermId left, TermId right);

 private:
  using System = std::vector<Comparison>;

  // The ways to solve one equation.
  struct Step {
    std::vector<System> alternatives;
    bool is_complete = true;
    bool binds = false;  // the only alternative is X = t, with X not in t
  };

  Match solve(System system, unsigned guesses_left);
  std::optional<Match> try_atoms(const System& system, unsigned guesses_left);
  std::optional<System> with_other_variables(const System& system);
  std::optional<Match> try_cancelling(const System& system, unsigned guesses_left);
  std::optional<System> cancellations_in(Comparison equation);
  TermList subterms_of(const System& system) const;
  System substituted(const System& system, TermId variable, TermId value);
  Step reduce(TermId left, TermId right);
  void isolate(TermId term, TermId value, System& solved_forms);
  Step reduce_by_operator(TermId left, TermId right);
  bool is_power_of(TermId base, TermId term) const;  // with ground exponents
  Step reduce_sum(TermId sum);
  Step reduce_powers(TermId left, TermId right);
  Step reduce_lists(TermId left, TermId right);

  Theory theory_;
  Terms& terms_;
  const Budget& budget_;
};

}  // namespace sate::symbolic
