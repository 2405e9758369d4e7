// The atoms that the intruder can never learn because no message has them as a part, such as a key that is
// only ever used to encrypt. This is much coarser than the rest of the approximation, but it holds under all
// the equations, so it still answers where the rest has lost track.
//
// The parts of a term are what is left after splitting pairs, and after going to the body of a ciphertext,
// the base of a power, the key of an inverse and the factors of a sum. So {n.exp(g,x)}k has the parts n and
// g, and neither x nor k. None of the intruder's rules gives a term an atom as a part that its premises lack.
//
// An atom is exposed if it is written as a part of some message that is sent or known at the start. Suppose
// that each variable that is sent as a part was received as a part, outside any sum, where it cannot cancel.
// Then by induction on a run, each message that the intruder has contains as parts only exposed atoms and his
// own. If some variable breaks that rule, every atom counts as exposed.
#pragma once

#include "symbolic/unrolling/scenario.hpp"

namespace sate::symbolic {

class Exposure {
 public:
  Exposure(const Scenario& scenario, const Terms& terms);

  // True only if the intruder has no value of the term in any run.
  bool hides(TermId term) const;

 private:
  const Terms& terms_;
  IdSet<TermId> exposed_;
  bool exposes_all_ = false;
};

}  // namespace sate::symbolic
