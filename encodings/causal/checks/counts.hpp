// Finds the exponents of the power variables in one model, or lemmas that say why there are none.
//
// The classes of exponents are independent of each other. For one class, each true constraint of
// exponents.hpp bounds the difference between the counts of two terms, and each term has at most one unknown
// count. Such a system of difference constraints has a solution unless its graph has a negative cycle
// (Bellman and Ford), and the cycle is the lemma.
//
// Most cycles consist of equations and one more constraint. Those are found first, on a spanning forest of
// the equations, which also gives the lemmas of the constraints that the solver would try next.
#pragma once

#include "encodings/causal/checks/exponent_classes.hpp"

namespace sate::causal {

class CountSolver {
 public:
  CountSolver(ScenarioAnalysis& analysis, Exponents& exponents, const Assignment& model);

  // If this is false, clauses that the model breaks have been added.
  bool solve();
  // After solve(): all the exponents of a term, the written ones and those of its power variable.
  Counts counts_of(TermId term) const;

 private:
  // One direction of a constraint: for some class, count(head) - count(tail) <= bound.
  struct Arc {
    std::size_t constraint = 0;
    TermId tail = no_term;
    TermId head = no_term;
    int bound = 0;
    bool is_forward = true;  // from the constraint's `from` to its `to`

    Arc reversed() const { return {constraint, head, tail, bound, !is_forward}; }
  };
  using Arcs = std::vector<Arc>;

  // A power variable, or no_term for the terms that have none, in the spanning forest.
  struct Vertex {
    TermId tree = no_term;
    Counts offset;               // from the root of the tree
    std::optional<Arc> upwards;  // to the parent
  };

  TermId variable_of(TermId term) const { return variants_.power_variable_of(term); }
  Arc forward_arc(std::size_t constraint) const;
  bool may_use(const ExponentConstraint& raised, SignedClass exponent) const;
  Arcs arcs_of(std::size_t constraint, SignedClass exponent) const;
  Counts written_difference(const Arc& arc) const;
  TermList exponents_along(const Arcs& cycle);
  void learn_cycle(const Arcs& cycle, SignedClass exponent);

  // The spanning forest.
  void span_equations();
  Arcs closed_by(const Arc& arc) const;
  bool agrees_with_forest(std::size_t constraint);
  bool check_forest();

  // The whole graph.
  Arcs all_arcs(SignedClass exponent) const;
  Arcs negative_cycle(const Arcs& arcs, SignedClass exponent, IdMap<TermId, int>& distances) const;
  Arcs conflict_among(const Arcs& arcs, SignedClass exponent) const;
  void assign(const Arcs& arcs, SignedClass exponent);
  bool solve_classes();
  bool separate();

  Theory& theory_;
  const Variants& variants_;
  Exponents& exponents_;
  const Assignment& model_;
  ExponentClasses classes_{theory_.terms, exponents_, model_};
  std::vector<std::size_t> true_;  // the positions of the true constraints
  std::vector<SignedClass> public_;
  IdMap<TermId, Vertex> forest_;
  IdMap<TermId, Counts> counts_;  // by power variable
};

}  // namespace sate::causal
