// Diffie-Hellman without its equations, against the same intruder as the search has.
//
// An exponent is *tracked* if the protocol writes it and the intruder never has it or its inverse. All
// others, the intruder's own among them, are untracked. A power is written as its root, its tracked
// exponents, and a tag that stands for the multiset of all the rest:
//
//   power0(root,tag)   power1(root,x,tag)   power2(root,both(x,y),tag)   power3(tag), with three or more
//
// So exp(exp(g,x),y) and exp(exp(g,y),x) are both power2(g,both(x,y),no_tag), and each value has exactly one
// such form. A tag is `no_tag` or a variable, so two powers are the same term only if they are the same
// value. The intruder cannot put a tracked exponent on or take it off, and so can only change the tag of a
// power. The simplifier allows any such change. An honest agent's exp(b,e) becomes a new variable V with the
// hypothesis raise(b,e,V), which unit clauses define.
//
// Which exponents are tracked is found by trial. At first all the written ones are. If the intruder can then
// derive one, it becomes untracked and the clauses are saturated again. In the end none is derivable, and so
// none is ever known in a run: until the first one were, the clauses would describe that run, and they would
// derive it.
//
// In a protocol with several phases, an exponent that leaks only after phase 0 stays tracked. The forms above
// need only that no tracked exponent ever meets its inverse. translation.cpp gives the intruder a rule to put
// such an exponent on, and one to take it off if the signature has roots.
#pragma once

#include "engine/prover/clause.hpp"

namespace sate::prover {

// The unit clauses for `raise`, whose exponent is written, and for `raise_any`, whose exponent may be
// anything.
std::vector<HornClause> power_rules(ClauseTerms& store, const TermList& untracked);

}  // namespace sate::prover
