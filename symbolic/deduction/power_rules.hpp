// The intruder's rules for exp (Chevalier, Kuesters, Rusinowitch and Turuani). The intruder can only raise
// what it has to exponents that it knows, and several such steps in a row are one step with more exponents.
// So it gets a power from its root or from an analysed power with that root, and it gets a root out of a
// power, each in one step:
//
//   synthesised(t)     if synthesised(root t), and the intruder can raise root t to t
//   synthesised(t)     if analysed(u), root u = root t, and the intruder can raise u to t
//   analysed(root u)   if analysed(u), and the intruder can raise u to root u
//
// So exp(exp(g,a),b) comes from g with a and b, or from an overheard exp(g,a) with b. Whether the intruder
// can raise one term to another depends on the counts of their exponents, and is decided in each model.
#pragma once

#include "symbolic/deduction/derivations.hpp"

namespace sate::symbolic {

class PowerRules : RuleSet {
 public:
  using RuleSet::RuleSet;

  void synthesise(TermId power);
  void analyse(TermId power);
  void add_exponent(TermId exponent);
  // One exponent of the intruder's stands for all that it can make up.
  TermId own_exponent();

  TermList exponents;  // all the others that a value may have

 private:
  void add_raising(TermId from, TermId to);
  DerivationRule by_raising(TermId from, TermId to, DerivationRule rule);

  TermList needed_;
  TermList analysed_;
};

}  // namespace sate::symbolic
