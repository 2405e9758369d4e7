// The ground terms that the intruder can build from the start of a scenario without opening anything. If the
// intruder is given g, a and {n}k, then exp(g,a) and {n}k.a are public, and n is not.
#pragma once

#include "symbolic/unrolling/scenario.hpp"

namespace sate::symbolic {

class PublicTerms {
 public:
  // With `intruder_keys`, the inverse of a public key of the intruder's own making is public too.
  PublicTerms(const Scenario& scenario, const Theory& theory, bool intruder_keys);

  bool contains(TermId term);

 private:
  const Terms& terms_;
  bool intruder_keys_;
  IdMap<TermId, bool> answers_;
};

}  // namespace sate::symbolic
