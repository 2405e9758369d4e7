// The rules of Dolev and Yao, applied to terms with variables as in the lazy intruder of Millen and
// Shmatikov.
//
//   synthesised(f(t1..tn))   if each ti is synthesised, for a pair or a public constructor
//   synthesised(t)           if all that a construction of t needs is synthesised
//   synthesised(t)           if analysed(u) and t = u
//   analysed(s)              if analysed(s.t), or analysed(t.s), and likewise for any transparent term
//   analysed(part)           if analysed(u), and an opening of u has its narrowing and its needs
//   analysed(t)              if analysed(X) and X = t, for a candidate t of X
//
// For example, aenc(N, P) has the opening with the part N, the narrowing P = pk(K) and the need K. So pk(K)
// becomes a candidate of P, and the intruder gets N by sending a public key of its own.
//
// A variable is never unified with a needed term. If the intruder supplied the variable's value, it had that
// value already, and otherwise the value is one of the variable's candidates. An open term is also taken in
// each of its variants. Sums and powers have rules of their own.
#pragma once

#include <unordered_map>

#include "symbolic/deduction/power_rules.hpp"
#include "symbolic/deduction/sum_rules.hpp"

namespace sate::symbolic {

class IntruderRules : RuleSet {
 public:
  using RuleSet::RuleSet;

  // These two carry out tasks.
  void synthesise(TermId term);
  void analyse(TermId term);
  // The one case in which a variable is unified with needed terms. If an agent accepts xor(X',Y') and signs
  // X, the intruder need not know X, and X has no origin. So X is tried as each term that the intruder may
  // want.
  void add_undetermined(const TermList& variables);

  SumRules sums{*this, candidates_, derivations_};
  PowerRules powers{*this, candidates_, derivations_};

 private:
  using ByHead = std::unordered_map<Symbol, TermList>;

  void synthesise_private_key(TermId inverse);
  void match(TermId needed, TermId analysed);
  void add_wildcard(TermId term);
  void add_wanted(TermId term);

  ByHead needed_;  // a needed term is unified with the analysed ones that have its head
  ByHead analysed_;
  TermList undetermined_;
  TermList wildcards_;  // terms that an undetermined variable can turn into anything
  TermList wanted_;     // the needed terms that those are unified with
};

}  // namespace sate::symbolic
