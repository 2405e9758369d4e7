// Decides whether the derivations of a goal's attack states are all justified.
//
// A derivation is justified if the events of an alternative are among its hypotheses. Events are compared as
// terms, since terms that are the same stand for the same value, whatever values their variables have:
//
//   happened(offered(Nb[s],O[t]))  ->  query(Nb[s], occurrence s)
//
// For injectivity, the fact that is chosen here for a derivation is the one that justifies the occurrences
// that it covers. So the query holds for any number of occurrences if no two of them can choose the same fact
// (Blanchet, "Automatic verification of correspondences for security protocols", 2009). That is one more
// query for each two derivations, and for each with itself. Here it has no derivation, since the equation
// makes s = s':
//
//   offered(Nb[s],O[t]) = offered(Nb[s'],O[t']), occurrence s differs from occurrence s'  ->  query
#pragma once

#include <optional>
#include <vector>

#include "engine/prover/translation.hpp"

namespace sate::prover {

class Justifier {
 public:
  Justifier(ClauseTerms& store, const TermList& known_at_first)
      : store_(store), known_at_first_(known_at_first) {}

  // `clause` is the query's own or one of its resolvents.
  bool is_justified(const GoalClause& query, const HornClause& clause);
  // A derivation of two occurrences with one injective event, among the clauses that were found justified.
  std::optional<HornClause> shared_event(Saturation& saturation);

 private:
  ClauseTerms& store_;
  const TermList& known_at_first_;
  // Justified clauses. Each concludes tuple(an injective event of it, the occurrence that this justifies).
  std::vector<HornClause> uses_;
};

}  // namespace sate::prover
