// Replaces a clause that shows signs of growing for ever by a more general one, as ProVerif's options
// maxDepth and maxHyp do. The new clause subsumes the old, so it derives all that the old one does, and
// perhaps more. That may cost a proof but cannot make a false one.
#pragma once

#include <optional>
#include <vector>

#include "engine/prover/clause.hpp"
#include "engine/prover/clause_terms.hpp"

namespace sate::prover {

class Widening {
 public:
  explicit Widening(ClauseTerms& store) : store_(store), terms_(store.terms) {}

  // Each of these returns whether it has changed the clause.

  // A fresh value is a function of its session's inputs, which may be what the same role made in another
  // session, and so on. N[s,N[t,N[u,X]]] becomes N[s,Y].
  bool cut_nested_values(HornClause& clause);
  // What lies deeper than `most` becomes a variable.
  bool cut_deep_terms(HornClause& clause, std::uint32_t most);
  // Widens a clause that is solved although it has compound hypotheses. The clause of a relay,
  // knows({X}k(A,B)) -> knows({X,t}k(B,C)), gains a hypothesis with each hop when it is applied to itself.
  // Only as many hypotheses stay as it takes to mention the variables of the conclusion.
  bool drop_spare_hypotheses(HornClause& clause) const;

 private:
  bool has_nested_value(TermId term);
  bool has_head(TermId term, Symbol head);
  TermId without_nested_values(TermId term, std::vector<Symbol>& around);
  TermId cut_below(TermId term, std::uint32_t levels);
  TermId variable_for(TermId term);

  ClauseTerms& store_;
  Terms& terms_;
  std::vector<std::optional<bool>> has_nested_value_;  // by term
  IdMap<std::uint64_t, bool> has_head_;
  IdMap<TermId, TermId> variables_;  // by what they stand for in the clause at hand
};

}  // namespace sate::prover
