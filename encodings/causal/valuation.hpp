// The ground values that a model gives to the variables, and the checks that need them.
//
// The values are the most general solution of the model's true equations, with a new atom of the intruder's
// for whatever stays free. So terms that come out equal are equal in every solution, and the literals that
// went into their values explain it. Three things can be wrong, and each gives a lemma: a value contains
// itself, the linear equations contradict each other, or terms that must differ are equal.
#pragma once

#include "encodings/causal/elimination.hpp"

namespace sate::causal {

class Valuation {
 public:
  Valuation(Analysis& analysis, Values& values, Graph& graph, const Assignment& model);

  // Whether all is well. If not, lemmas that the model breaks have been added, and there are no values.
  bool check();
  TermId of(TermId term);
  // After check(): a factor of each sum that should have been zero.
  const TermList& left_over() const { return left_over_; }
  // False literals, one of which is true wherever the value of `term` is no instance of this one.
  Clause otherwise(TermId term) const;

 private:
  void read_choices();
  void join_free_variables();
  TermId of_unknown(TermId unknown);
  TermId sum_of(const TermList& summands);
  void learn_cycle(TermId variable);
  void check_sum(const Row& row);
  void check_separation(const Values::Assertion& separation);
  bool matches(TermId pattern, TermId term, Substitution& values);
  bool matches_list(TermId pattern, TermId term, Substitution& values);
  void explain(TermId term, IdSet<TermId>& seen, Clause& lemma) const;
  void learn(const Clause& lemma);

  Analysis& analysis_;
  Theory& theory_;
  Terms& terms_;
  Values& values_;
  Graph& graph_;
  const Assignment& model_;
  Definitions definitions_;
  Elimination elimination_;
  IdMap<TermId, TermId> ground_;  // no_term while it is being worked out
  TermList path_;
  TermList left_over_;
  bool faulty_ = false;
  bool progressed_ = false;
};

}  // namespace sate::causal
