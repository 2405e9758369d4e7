// The instances of the intruder's rules that a run could use, by their conclusion.
//
// A shortest derivation first takes messages apart and then puts parts together (Paulson). So there are two
// kinds of conclusion:
//
//   analysed(u)      the intruder has got u out of what it was given or sent
//   synthesised(t)   the intruder can build t, from analysed terms and atoms of its own
//
// If an agent sends {n}k.k and another waits for h(n), then {n}k, k and n are analysed. And h(n) is
// synthesised from h and n.
//
// Analysis is followed forwards from all that may be sent. Synthesis is followed backwards from the terms
// that are needed: messages that an event waits for, keys, and the premises of other rules.
#pragma once

#include "symbolic/deduction/candidates.hpp"
#include "symbolic/public_terms.hpp"

namespace sate::symbolic {

// The premises of one rule. All the fields that are set must hold.
struct DerivationRule {
  EquationId equation = always;
  EventId event = nothing;  // happens, and sends the term
  TermId analysed = no_term;
  TermList synthesised;
  TermId own = no_term;  // a variable whose value the intruder made
  bool by_sums = false;  // the term is a linear combination of what the intruder has
  Comparison raise;      // known exponents turn `left` into `right`, which has the same root
};

using DerivationRules = std::vector<DerivationRule>;

class Derivations : DeductionContext {
 public:
  Derivations(const DeductionContext& context, Candidates& candidates)
      : DeductionContext(context), candidates_(candidates) {}

  // A variable with candidates has no rules of its own: it is synthesised if its value is.
  const DerivationRules& to_synthesise(TermId term) const { return entries_.at(term).to_synthesise; }
  const DerivationRules& to_analyse(TermId term) const { return entries_.at(term).to_analyse; }
  bool is_public(TermId term) { return public_.contains(term); }

  void need(TermId term);
  // These drop a rule whose premises the approximation rules out.
  void add_synthesis(TermId term, DerivationRule rule);
  void add_analysis(TermId term, DerivationRule rule);

 private:
  struct Entry {
    bool is_needed = false;
    DerivationRules to_synthesise;
    DerivationRules to_analyse;
  };

  bool admit(const DerivationRule& rule);

  Candidates& candidates_;
  TermTable<Entry> entries_;
  PublicTerms public_{scenario, theory, intruder_keys};
};

// A base for the classes that add rules.
class RuleSet : protected DeductionContext {
 public:
  RuleSet(const DeductionContext& context, Candidates& candidates, Derivations& derivations)
      : DeductionContext(context), candidates_(candidates), derivations_(derivations) {}

 protected:
  Candidates& candidates_;
  Derivations& derivations_;
};

}  // namespace sate::symbolic
