// What holds once an instance has come some way along a path: the hypotheses so far, and the form that each
// term of the path has in the clauses.
#pragma once

#include "engine/prover/clause.hpp"

namespace sate::prover {

class Prefix {
 public:
  // Written exponents are added to `exponents`.
  Prefix(ClauseTerms& store, TermList& exponents) : store_(&store), exponents_(&exponents) {}

  void define(TermId leaf, TermId value) { forms_[leaf] = value; }
  // A power, or an inverse that may collapse, becomes a variable, and a hypothesis says what it is.
  TermId form_of(TermId term);
  void assume(Predicate predicate, TermId term) { hypotheses.push_back({predicate, term}); }
  void assume(Predicate predicate, Symbol head, std::initializer_list<TermId> parts) {
    assume(predicate, store_->make(head, parts));
  }
  HornClause concluding(Predicate predicate, TermId term) const {
    return {hypotheses, {predicate, term}, sources};
  }

  std::vector<Atom> hypotheses;
  Sources sources;
  TermId session = no_term;
  TermList names;            // what tells this execution of the path from all others
  TermList inputs;           // the further arguments of a fresh value
  TermList facts;            // that the path has added, as the protocol writes them
  TermList loose_exponents;  // whose value may be the inverse of another exponent

 private:
  TermId form_of_power(TermId base, TermId exponent);

  ClauseTerms* store_;
  TermList* exponents_;
  IdMap<TermId, TermId> forms_;
};

}  // namespace sate::prover
