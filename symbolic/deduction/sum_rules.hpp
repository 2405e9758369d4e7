// The intruder's rule for xor: it can add up any terms that it has (Chevalier, Kuesters, Rusinowitch and
// Turuani). So the sums of a scenario form a linear system over GF(2), with a column for each factor:
//
//   synthesised(s)   if the sum s is a linear combination of the analysed sums, the synthesised factors
//                    and the equations that hold
//   analysed(f)      if the factor f of an analysed sum, or of an equation, is such a combination
//
// From the analysed sums a + b and b + c, and the synthesised factor c, the intruder gets both a + c and a.
//
// This file collects the rows and the columns. Whether a term is a combination depends on what is true in a
// model, and is decided there.
#pragma once

#include "symbolic/deduction/derivations.hpp"

namespace sate::symbolic {

class SumRules : RuleSet {
 public:
  using RuleSet::RuleSet;

  void synthesise(TermId sum);
  void analyse(TermId sum);
  void add_equation(EquationId linear);
  // The value h(X + Y) seems to rule itself out for X, but does not if Y cancels X. So the sums inside a
  // value need their factors too.
  void add_sums_inside(TermId value);
  bool is_factor(TermId term) const { return is_factor_.contains(term); }

  TermList factors;    // rigid terms and atomic variables
  TermList variables;  // the general variables under xor
  TermList analysed;
  std::vector<EquationId> linear_equations;

 private:
  void add_factors(TermId sum, bool may_come_out);
  void add_factor(TermId factor);

  IdSet<TermId> is_factor_;
  IdSet<TermId> may_come_out_;
};

}  // namespace sate::symbolic
