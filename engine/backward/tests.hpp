// The rules for shared facts and negated tests. A variable that gets no value ends up as an atom that differs
// from all else. So two terms count as equal only once the bindings have made them the same, and until then a
// negated test or a deletion is no threat. The test X != a, for example, is idle until X gets the value a,
// and then it ends the branch.
#pragma once

#include "engine/backward/control.hpp"

namespace sate::backward {

class TestRules {
 public:
  TestRules(PartialRun& run, ControlRules& control, FactIndex& facts, const Budget& budget)
      : run_(run), control_(control), facts_(facts), budget_(budget) {}

  Status examine(const Difference& flaw, Repairs& /*repairs*/) {
    return must_match(flaw.term, flaw.other) ? run_.fail() : Status::idle;
  }
  Status examine(const Presence& flaw, Repairs& repairs);
  Status examine(const Persistence& flaw, Repairs& repairs);
  Status examine(const Absence& flaw, Repairs& repairs);
  Status examine(const Unjustified& flaw, Repairs& repairs);

 private:
  // A choice of facts for the first events of a justification, each with the event that adds it.
  struct Offer {
    std::vector<Effect> facts;
    Substitution values;
  };

  bool must_match(TermId pattern, TermId term);
  bool justifies(const Justification& justification, Offer& offer);
  bool is_in_order(const Justification& justification, Offer& offer);

  PartialRun& run_;
  ControlRules& control_;
  FactIndex& facts_;
  const Budget& budget_;
  const Scenario& scenario_ = run_.scenario;
  Theory& theory_ = run_.theory;
  Terms& terms_ = theory_.terms;
  Bindings& bindings_ = run_.bindings;
};

}  // namespace sate::backward
