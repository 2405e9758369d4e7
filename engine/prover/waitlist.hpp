// Keeps out of the saturation the clauses that nothing can be resolved with yet.
//
// A hypothesis is *supplied* if it may unify with the conclusion of a solved clause, the intruder's rule for
// its constructor apart. Most hypotheses never are: nobody sends the key kdf(h(k),N), so the intruder can
// only build it. Such a hypothesis is replaced by its arguments at once, and so on downwards:
//
//   knows(kdf(h(k),N)) -> C    becomes    knows(k), knows(N) -> C
//
// And if k is not supplied either, nothing is left of the clause. In both cases it is put on a list, from
// which it returns as soon as one of these terms is supplied.
//
// Nothing is lost. For a clause that is still on the list at the end, this is just what selecting those
// hypotheses in turn would have given, since each has at most the one resolvent. What is saved is to keep
// each step between as a clause, and to compare it with all others.
#pragma once

#include <optional>
#include <vector>

#include "engine/prover/subsumption.hpp"

namespace sate::prover {

class Waitlist {
 public:
  Waitlist(ClauseTerms& store, const Unifier& unifier, Subsumption& subsumption)
      : store_(store), terms_(store.terms), unifier_(unifier), subsumption_(subsumption) {}

  // Nothing if all hypotheses are supplied. Otherwise the clause, if any, that takes the place of this one,
  // which is put on the list if it `may_return`.
  std::optional<std::vector<HornClause>> reduced(const HornClause& clause, bool may_return);
  // Takes note of a solved clause, and gives the clauses that return.
  std::vector<HornClause> supply(const HornClause& solved);

 private:
  struct Need {
    Atom atom;
    bool is_supplied = false;
    std::vector<std::size_t> clauses;  // on the list
  };
  struct Supply {
    TermId term = no_term;
    unsigned phase = 0;
  };
  // What one clause comes to.
  struct Reduction {
    std::vector<Atom> hypotheses;
    std::vector<std::size_t> needs;  // that are not supplied
  };

  bool builds(const HornClause& solved) const;
  bool meets(Supply supply, const Atom& atom);
  std::size_t need_for(const Atom& atom);
  bool reduce(const Atom& atom, Reduction& reduction);

  ClauseTerms& store_;
  Terms& terms_;
  const Unifier& unifier_;
  Subsumption& subsumption_;
  std::vector<Need> needs_;
  IdMap<std::uint64_t, std::size_t> numbers_;            // of the needs
  IdMap<std::uint64_t, std::vector<std::size_t>> open_;  // by root, the needs that are not supplied
  IdMap<std::uint64_t, std::vector<Supply>> supplies_;   // by root
  std::vector<Supply> variables_;                        // the supplies that have no root
  std::vector<std::optional<HornClause>> list_;
};

}  // namespace sate::prover
