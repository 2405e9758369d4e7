// Sorted unification modulo xor, commutative constructors and the associativity of untyped pairs (Baader and
// Snyder, "Unification theory", 2001).
//
// Every solution of an equation is an instance of one of the unifiers. The converse may fail: where a sum has
// a variable both as a factor and inside one, or where two lists can be split without end, that part of the
// equation is dropped. A resolvent then says more than it should, which may cost a proof but cannot make one.
#pragma once

#include <functional>

#include "engine/prover/clause.hpp"
#include "sate/protocol.hpp"

namespace sate::prover {

class Unifier {
 public:
  explicit Unifier(ClauseTerms& store) : store_(store), terms_(store.terms) {}

  // Calls `found` once for each unifier, during which instance() applies it. No call may be nested in that.
  void for_each_unifier(TermId left, TermId right, const std::function<void()>& found) {
    start(left, right, false, found);
  }
  // A quick test that looks only at the symbols. It is true only if the two have no unifier.
  bool clash(TermId left, TermId right) const;
  bool may_unify(TermId left, TermId right);
  TermId instance(TermId term);
  // Numbers the clause's variables in the order of their occurrence.
  void rename(HornClause& clause, bool is_primed);

 private:
  using Equations = std::vector<Comparison>;
  enum class Occurrence : std::uint8_t { none, under_sum, rigid };

  TermId resolved(TermId term) const;
  Occurrence occurrence(TermId variable, TermId term);
  Occurrence search(TermId variable, TermId term);
  bool clash(TermId left, TermId right, int& visits) const;
  bool unify(TermId left, TermId right, Equations& deferred);
  bool bind(TermId variable, TermId term);
  void attempt(std::initializer_list<Comparison> equations, Equations deferred,
               const std::function<void()>& found);
  void solve(Equations deferred, const std::function<void()>& found);
  void solve_sum(TermId sum, const Equations& deferred, const std::function<void()>& found);
  bool may_be_list(TermId term) const;
  void solve_lists(TermId left, TermId right, const Equations& deferred, const std::function<void()>& found);
  void start(TermId left, TermId right, bool is_probing, const std::function<void()>& found);
  TermId renamed(TermId term, bool is_primed);

  ClauseTerms& store_;
  Terms& terms_;
  Bindings bindings_;   // a compound term has one that it has been unified with
  Bindings instances_;  // under the present bindings
  Bindings searched_;   // in vain, by occurrence()
  Bindings names_;
  std::size_t named_ = 0;    // variables
  std::size_t splits_ = 0;   // of lists, in the case at hand; each has made a variable
  bool is_probing_ = false;  // may_unify() makes other variables, since its terms may have those of a unifier
};

}  // namespace sate::prover
