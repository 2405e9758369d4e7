// The variants of a term (Comon-Lundh and Delaune): the finitely many forms that it can take once its
// variables have values.
//
// An open term is one whose root the values can change. It is read as it is written, and also as each of
//
//   inv(t)              Y                  if t = inv(Y), for a Y that is no inverse
//   exp(u,E)            exp(P,E)           if u = P, for a P that is a power; u is a sum or an inverse
//   f + g + ...         V + g + ...        if the open factor f has collapsed into V, which may be a sum
//
// Whatever the values are, one of these readings has the root of the term's value. So equations and the
// intruder's rules take the readings in turn, and treat each as if its root were fixed. The new variables Y,
// P and V belong to the term, which keeps their number finite.
//
// This file also says how each variable gets its value. Most take one of finitely many candidates. A variable
// under xor is solved for in each model. The base X of a power is a power variable: its value is a root,
// which is no power and has candidates, raised to exponents that are solved for too.
#pragma once

#include <optional>

#include "sate/protocol.hpp"
#include "symbolic/unification/theory.hpp"

namespace sate::symbolic {

struct Variant {
  Comparison condition;
  TermId term = no_term;
};

class Variants {
 public:
  Variants(Theory& theory, IdSet<TermId> sum_variables, IdSet<TermId> power_variables)
      : theory_(theory),
        terms_(theory.terms),
        sum_variables_(std::move(sum_variables)),
        power_variables_(std::move(power_variables)) {}

  void add_sum_variable(TermId variable) { sum_variables_.insert(variable); }

  bool has_candidates(TermId term) const {
    return terms_.is_variable(term) && !sum_variables_.contains(term) && !power_variables_.contains(term);
  }
  // A sum, or a variable under xor.
  bool is_linear(TermId term) const { return terms_.op(term) == Op::xor_ || sum_variables_.contains(term); }
  bool is_power_variable(TermId term) const { return power_variables_.contains(term); }
  bool has_power_variables() const { return !power_variables_.empty(); }
  // A power, or a power variable.
  bool is_power(TermId term) const { return terms_.op(term) == Op::exp || is_power_variable(term); }
  // What is left of a term without its exponents, those inside a power variable included.
  TermId root(TermId term);
  // The power variable that is the base of a term, or no_term.
  TermId power_variable_of(TermId term) const;

  // The readings of `term` other than the written one.
  std::vector<Variant> of(TermId term);
  // The reading of an open inverse or an open power in which it is neither.
  Variant collapsed(TermId term);
  // The reading in which the base of `term`, or `term` itself, turns out to be a power; if there is one.
  std::optional<Variant> with_power_as_base(TermId term);
  // A variable of type public_key that belongs to an open term, for the case that the term is such a key.
  TermId public_key_for(TermId term) { return variable_for(term, Sort::atom); }

  // The variables among the factors of a sum that are solved for.
  TermList unknowns_in(TermId sum) const;
  // X + t = 0 gives X the value t. These are the ways to read a sum like that, with X on the left.
  std::vector<Comparison> definitions_in(TermId sum) const;

 private:
  TermId variable_for(TermId term, Sort sort);

  Theory& theory_;
  Terms& terms_;
  IdSet<TermId> sum_variables_;
  IdSet<TermId> power_variables_;
  IdMap<std::uint64_t, TermId> variables_;  // by term and sort
};

}  // namespace sate::symbolic
