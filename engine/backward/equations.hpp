// The rules for equations: unification modulo inv(inv(k)) = k, xor, the commuting of exponents and the
// associativity of untyped pairs (Baader and Snyder, "Unification theory", 2001). An equation with several
// unifiers stays as a flaw, so the search chooses among them only when nothing easier is left.
#pragma once

#include "engine/backward/lists.hpp"

namespace sate::backward {

class EquationRules {
 public:
  EquationRules(PartialRun& run, ListRules& lists) : run_(run), lists_(lists) {}

  Status examine(const Equality& flaw, Repairs& repairs);
  Status examine(const Membership& flaw, Repairs& repairs);

 private:
  Status bind(TermId variable, TermId value);
  Status bind_atom(TermId variable, TermId value, Repairs& repairs);
  Status solve_sum(TermId sum, Repairs& repairs);
  Status solve_powers(Power left, Power right, Repairs& repairs);

  PartialRun& run_;
  ListRules& lists_;
  Theory& theory_ = run_.theory;
  Terms& terms_ = theory_.terms;
  Bindings& bindings_ = run_.bindings;
};

}  // namespace sate::backward
