// Brings a clause into normal form, as Blanchet's simplifications do. Each step keeps the clause's meaning or
// drops a hypothesis, and so the result derives all that the clause does.
//
//   - To know a pair is to know its parts, so knows(a,X) becomes knows(a) and knows(X). The same holds for
//     any transparent term, for a cipher whose keys are public, and for a power without tracked exponents
//     (powers.hpp).
//   - A clause goes if its conclusion is among its hypotheses, or if a difference fails (differences.hpp).
//   - The hypotheses once(K,V) and once(K,W) give the equation V = W.
//   - A hypothesis goes if it is public, if another one implies it, or if nothing can ever depend on it.
#pragma once

#include "engine/prover/subsumption.hpp"

namespace sate::prover {

// A kind of event that a goal asks for, with the positions of the arguments whose values matter.
struct Wish {
  Symbol head{};
  std::vector<std::size_t> positions;
  bool is_injective = false;  // its last argument then names the occurrence

  friend bool operator==(const Wish&, const Wish&) = default;
};

class Simplifier {
 public:
  Simplifier(ClauseTerms& store, Subsumption& subsumption)
      : store_(store), terms_(store.terms), subsumption_(subsumption) {}

  // A `once` atom may say that session s received Na[t], another that t received Nb[u], and so on without
  // end. So a rule keeps only the first link of such a chain, unless this has been called. A query keeps all,
  // since it is never resolved into another clause.
  void follow_chains() { follows_chains_ = true; }
  // To ask for the content of a cipher with public keys is to ask for more than the cipher, until the
  // intruder's rules have opened it. Their resolvents must not be simplified so: knows(box(M,k)) -> knows(M)
  // would say nothing. That can arise if a model has rules of its own, or if k becomes public later, and then
  // this must be called.
  void keep_ciphers_in_hypotheses() { opens_hypotheses_ = false; }
  void keep_events_for(std::vector<Wish> wishes) {
    wishes_ = std::move(wishes);
    notes_knowledge_ = contains(mapped(wishes_, &Wish::head), store_.words.known);
  }
  // Whether a goal asks what the intruder has known. A hypothesis knows(k) is then noted as the event
  // known(k), which stays when it is resolved. It is true in any run that uses the clause. Terms that anybody
  // can build are not noted, since there is no end of them.
  bool notes_knowledge() const { return notes_knowledge_; }
  // Returns no clause if this one is useless, and otherwise one for each part of its conclusion.
  std::vector<HornClause> simplified(const HornClause& clause);
  // Drops each hypothesis that the others make needless, and returns whether there was one. This costs more
  // than the rest, and so is done only to the clauses that are kept.
  bool condense(HornClause& clause);

 private:
  void split(TermId message, bool opens, TermList& parts);
  TermId transparent_content(TermId message);
  bool add_hypothesis(Atom atom, std::vector<Atom>& kept);
  void drop_idle_hypotheses(HornClause& clause);
  bool has_only(TermId term, Bindings& marks) const;
  bool is_tied(TermId term);
  bool is_wished(TermId event) const;
  bool is_injective(const Atom& atom) const;
  bool is_covered(const Atom& event, const std::vector<Atom>& hypotheses);
  bool has_instance(const Atom& atom, const std::vector<Atom>& hypotheses, const TermList& fixed);

  ClauseTerms& store_;
  Terms& terms_;
  Subsumption& subsumption_;
  // Clauses can share this variable, because each is renamed before it is resolved upon.
  TermId any_tag_ = store_.new_variable(store_.words.tag_sort);
  TermList parts_;  // of the hypothesis at hand
  Bindings live_;   // marks, for the clause at hand
  Bindings tied_;
  std::vector<Wish> wishes_;
  IdMap<std::uint64_t, bool> reveals_;  // may_reveal(), by constructor and position
  bool notes_knowledge_ = false;
  bool follows_chains_ = false;
  bool opens_hypotheses_ = true;
};

}  // namespace sate::prover
