// Solves a model's linear equations so that no value contains itself: unification modulo xor.
//
// The unknowns are the variables under xor, and the sums inside other terms, each with an equation that says
// what it is. All other factors are rigid, and hold the unknowns that are inside them. An equation is solved
// only for an unknown that no factor of an unsolved equation holds, so X = h(X+Y) gives X = h(W), Y = W +
// h(W).
//
// If every unknown is held, the largest holder is a factor of no unknown's value. It must then equal another
// factor of its own equation. Where the model says so the two are merged, and otherwise that is the lemma.
#pragma once

#include "encodings/causal/values.hpp"

namespace sate::causal {

// A sum, and the true literals that say what it equals. A summand that is a sum stands for an unknown.
struct Row {
  TermList summands;  // sorted
  Clause reasons;
};

using Definitions = IdMap<TermId, Row>;

class Elimination {
 public:
  // `chosen` defines the variables that have candidates, by the time of solve().
  Elimination(ScenarioAnalysis& analysis, Values& values, const Assignment& model, const Definitions& chosen)
      : analysis_(analysis), values_(values), model_(model), chosen_(chosen) {}

  // A lemma that the model breaks, if the equations have no solution.
  std::optional<Clause> solve();

  bool is_unknown_sum(TermId term) const { return unknown_sums_.contains(term); }

  std::vector<std::pair<TermId, Row>> solved;  // each mentions only later ones
  std::vector<Row> leftovers;                  // must be zero, and have no unknown to solve for

 private:
  struct Contents {
    TermList unknowns;
    Clause reasons;  // the choices that put them there
  };
  // A factor of an open row.
  struct Holder {
    std::size_t row = 0;
    TermId factor = no_term;
    friend bool operator==(Holder, Holder) = default;
  };

  bool is_unknown(TermId summand) const { return variants_.is_linear(summand); }
  const Contents& contents_of(TermId term);
  void read_equations();
  void name_sums_in(TermId term);
  void eliminate();
  bool solve_some(bool latest_only);
  std::vector<Holder> holders_from(std::size_t row);
  std::optional<Clause> explain_or_merge();

  ScenarioAnalysis& analysis_;
  Theory& theory_ = analysis_.theory;
  Terms& terms_ = theory_.terms;
  Variants& variants_ = analysis_.variants;
  Values& values_;
  const Assignment& model_;
  const Definitions& chosen_;
  std::vector<Row> rows_;
  std::vector<Row> merged_;  // pairs of equal factors
  std::vector<Row> open_;
  IdSet<TermId> unknown_sums_;
  IdMap<TermId, Contents> contents_;
  IdMap<TermId, Holder> holders_;  // by unknown
};

}  // namespace sate::causal
