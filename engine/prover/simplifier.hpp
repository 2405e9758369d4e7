// Brings a clause into normal form, as Blanchet's simplifications do. Each step keeps the clause's meaning or
// drops a hypothesis, and so the result derives all that the clause does.
//
//   - To know a pair is to know its parts, so knows(a,X) becomes knows(a) and knows(X). The same holds for
//   any
//     transparent term, for a cipher whose keys are public, and for a power without tracked exponents
//     (powers.hpp).
//   - A clause goes if its conclusion is among its hypotheses, or if two terms that must differ are the same.
//   - The hypotheses once(K,V) and once(K,W) give the equation V = W.
//   - A hypothesis goes if it is public, if another one implies it, or if nothing can ever depend on it.
#pragma once

#include "engine/prover/subsumption.hpp"
#include "engine/prover/unifier.hpp"

namespace sate::prover {

class Simplifier {
 public:
  Simplifier(ClauseTerms& store, Unifier& unifier, Subsumption& subsumption)
      : store_(store), terms_(store.terms), unifier_(unifier), subsumption_(subsumption) {}

  // A `once` atom may say that session s received Na[t], another that t received Nb[u], and so on without
  // end. So a rule keeps only the first link of such a chain, unless this has been called. A query keeps all,
  // since it is never resolved into another clause.
  void follow_chains() { follows_chains_ = true; }
  // Returns no clause if this one is useless, and otherwise one for each part of its conclusion.
  std::vector<HornClause> simplified(const HornClause& clause);
  // Drops each needed message of which another is an instance, and returns whether there was one. This costs
  // more than the rest, and so is done only to the clauses that are kept.
  bool drop_repeated_needs(HornClause& clause);

 private:
  void split(TermId message, TermList& parts);
  TermId transparent_content(TermId message);
  bool add_hypothesis(Atom atom, std::vector<Atom>& kept);
  void drop_idle_hypotheses(HornClause& clause);
  bool is_repeated(const Atom& need, const HornClause& clause);
  bool is_covered(const Atom& event, const std::vector<Atom>& hypotheses, const TermList& live);
  bool has_instance(const Atom& atom, const std::vector<Atom>& hypotheses, const TermList& fixed);

  ClauseTerms& store_;
  Terms& terms_;
  Unifier& unifier_;
  Subsumption& subsumption_;
  // Clauses can share this variable, because each is renamed before it is resolved upon.
  TermId any_tag_ = store_.new_variable(store_.words.tag_sort);
  TermList parts_;  // of the hypothesis at hand
  bool follows_chains_ = false;
};

}  // namespace sate::prover
