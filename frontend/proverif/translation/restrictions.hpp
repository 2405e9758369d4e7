// A restriction removes the runs that break it. The model states four kinds, as conditions on raising an
// event:
//
//   e(x) ==> f(x)                   e waits for f.
//   e(x) ==> x = a                  e is raised only with these arguments.
//   e(x) && f(x) ==> false          Each of the two needs the other to be absent.
//   e(x, y) && e(x, z) ==> y = z    The first e(x, y) fixes y for this x, and each later one needs that.
//
// Any other is left to the replay on the source. A proof without it holds all the more with it.
#pragma once

#include "frontend/proverif/translation/path.hpp"
#include "frontend/proverif/translation/watch.hpp"

namespace sate::proverif {

void restrict(const Assertion& restriction, const Program& program, Theory& theory, Splitter& splitter,
              Watch& watch);
// What a restriction or an axiom says in the last of these forms, for the prover.
std::vector<Uniqueness> uniqueness_in(const Assertion& assertion, const Program& program, Theory& theory,
                                      Splitter& splitter, Watch& watch);

// The cases in which an event with this list of arguments may be raised. The step has had no effect yet.
std::vector<Path> paths_that_meet(const Watch::Condition& condition, TermId arguments, Path path,
                                  Splitter& splitter);

}  // namespace sate::proverif
