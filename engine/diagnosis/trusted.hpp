// Where a role stops when all its agents are trusted.
//
// A transition that fires only when the intruder is a partner is not dead, and yet no claim after it is ever
// judged. The honest run usually shows which one that is. But it also stops at every message that a helper
// protocol must rewrite first, so each transition that it lacks is put to a search of its own.
#pragma once

#include <functional>
#include <map>

#include "engine/diagnosis/situations.hpp"

namespace sate::causal {

// Whether a short search shows that the one goal of a protocol has no attack.
using Refutes = std::function<bool(const Protocol&)>;

class TrustedRuns {
 public:
  TrustedRuns(CheckContext& context, const Refutes& refutes);

  // The first transition on the way to `last`, or that one, which no run of a template with trusted agents
  // takes. Null if none is found. With `is_unreached`, the caller knows that none gets past `last`.
  const Situation* first_unreached(const Situation& last, bool is_unreached);

 private:
  bool is_ruled_out(const Situation& situation);

  CheckContext& context_;
  const Refutes& refutes_;
  std::vector<TermId> untrusted_{intruder_name};
  std::map<const Transition*, bool> answers_;
};

}  // namespace sate::causal
