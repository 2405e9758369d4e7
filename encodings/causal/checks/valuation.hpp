// The ground values that a model gives to the variables, and the checks that need them.
//
// The values are the most general solution of the model's true equations, with a new atom of the intruder's
// for whatever stays free. So terms that come out equal are equal in every solution, and the literals that
// went into their values explain it. Three things can be wrong, and each gives a lemma: a value contains
// itself, the linear equations contradict each other, or terms that must differ are equal.
#pragma once

#include "encodings/causal/checks/counts.hpp"
#include "encodings/causal/checks/elimination.hpp"

namespace sate::causal {

class Valuation {
 public:
  Valuation(ScenarioAnalysis& analysis, Values& values, Exponents& exponents, Graph& graph,
            const Assignment& model);

  // Whether all is well. If not, lemmas that the model breaks have been added, and there are no values.
  bool check();
  TermId of(TermId term);
  // After check(): a factor of each sum that should have been zero.
  const TermList& left_over() const { return left_over_; }
  // False literals, one of which is true wherever the value of `term` is no instance of this one.
  Clause otherwise(TermId term);
  // After check(): what a lemma may have ruled out although it is possible.
  const std::vector<std::string>& caveats() const { return caveats_; }

 private:
  // One step from a value that is being worked out to a part of it.
  struct Step {
    TermId unknown = no_term;
    TermId exponent = no_term;  // the part, if it is an exponent
    bool may_cancel = false;    // the part need not be in the value after all
  };
  // Why some terms have the values that they have.
  struct Explanation {
    Clause lemma;     // the negations of the reasons
    TermList powers;  // the power variables, whose exponents count too
    IdSet<TermId> seen;
  };

  void read_choices();
  void join_free_variables();
  TermId of_unknown(TermId unknown);
  TermId sum_of(const TermList& summands);
  bool is_counted(TermId term) const;
  TermId of_power(TermId power);
  void learn_cycle(TermId unknown);
  void check_sum(const Row& row);
  void check_equations();
  void check_separations();
  void decide_equal_exponents();
  void explain(TermId term, Explanation& explanation);
  TermId spelled_out(TermId power);
  Clause with_other_exponents(Explanation explanation);
  void learn(const Clause& lemma);

  ScenarioAnalysis& analysis_;
  Theory& theory_ = analysis_.theory;
  Terms& terms_ = theory_.terms;
  Values& values_;
  Exponents& exponents_;
  Graph& graph_;
  const Assignment& model_;
  CountSolver counts_{analysis_, exponents_, model_};
  Definitions definitions_;
  Elimination elimination_{analysis_, values_, model_, definitions_};
  IdMap<TermId, TermId> ground_;  // no_term while it is being worked out
  std::vector<Step> path_;
  std::vector<std::string> caveats_;
  TermList left_over_;
  bool faulty_ = false;
  bool progressed_ = false;
};

}  // namespace sate::causal
