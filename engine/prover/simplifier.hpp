// Brings a clause into normal form, as Blanchet's simplifications do. Each step keeps its meaning or drops a
// hypothesis.
//
//   - To know a pair is to know its parts. So it is with a cipher whose keys are public, and with a power
//   whose
//     exponents do not count (powers.hpp).
//   - A clause goes if its conclusion is among its hypotheses, or if two terms that must differ are the same.
//   - Two `once` hypotheses with the same key give an equation between their values.
//   - A hypothesis goes if it is public, if another one implies it, or if nothing that matters can ever
//   depend on it.
#pragma once

#include "engine/prover/subsumption.hpp"
#include "engine/prover/unifier.hpp"

namespace sate::prover {

class Simplifier {
 public:
  Simplifier(Signature& signature, Unifier& unifier, Subsumption& subsumption)
      : signature_(signature), terms_(signature.terms), unifier_(unifier), subsumption_(subsumption) {}

  // The value of a `once` hypothesis may hold the key of another, and such a chain may have no end. So only a
  // query, which nothing is resolved into, keeps more than its first link, unless this has been called.
  void follow_chains() { follows_chains_ = true; }
  // None, one, or one for each part of the conclusion.
  std::vector<HornClause> simplified(const HornClause& clause);
  // Drops each message that the intruder needs only as he needs another, and returns whether there was one.
  // This is dearer than the rest, and so is done only to the clauses that are kept.
  bool drop_repeated_needs(HornClause& clause);

 private:
  void split(TermId message, TermList& parts);
  bool is_transparent(TermId cipher);
  bool add_hypothesis(Atom atom, std::vector<Atom>& kept);
  void drop_idle_hypotheses(HornClause& clause);
  bool is_repeated(const Atom& need, const HornClause& clause);
  bool is_covered(std::size_t position, const std::vector<Atom>& hypotheses, const TermList& live);

  Signature& signature_;
  Terms& terms_;
  Unifier& unifier_;
  Subsumption& subsumption_;
  TermId any_tag_ =
      signature_.new_variable(signature_.words.tag_sort);  // it is renamed before any resolution
  TermList parts_;                                         // of the hypothesis at hand
  bool follows_chains_ = false;
};

}  // namespace sate::prover
