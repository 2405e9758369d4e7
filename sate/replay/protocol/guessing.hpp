// Finds a test of a guess (sate/guessing.hpp) on concrete messages, and runs it both ways.
//
// The intruder is given the right guesses and deduces all that it can, which fixes one recipe for each term.
// The same recipes are then evaluated with a wrong guess. After xor(pw,N), h(N) that gives
//
//   the term   its recipe                  with the wrong guess g
//   h(N)       seen                        h(N)
//   N          xor(pw,N) plus the guess    xor(pw,N,g)
//
// Every further step from known terms to a known term is a test that holds with the right guess: here, that
// h applied to N is h(N). If each of these holds with the wrong guess too, then by induction on a recipe all
// tests do (Abadi and Cortier, "Deciding knowledge in security protocols under equational theories", 2006).
#pragma once

#include <optional>
#include <vector>

#include "sate/guessing.hpp"
#include "sate/replay/protocol/replay.hpp"

namespace sate {

struct GuessTest {
  TermId secret = no_term;
  std::vector<TermId> other_guesses;  // those that the steps use
  std::vector<Deduction> steps;       // from the guesses and what the intruder had before, premises first
  // The last step. With a wrong guess it fails, or else gives something other than the `steps` do for its
  // term. Its rule is `given` if the intruder has the secret without a guess of it.
  Deduction check;
  bool fails = false;
};

// One of the shortest tests for the violation of a guessing query, in the state that the execution has
// reached. It has been run, and has held with the right guess and not with a wrong one.
std::optional<GuessTest> test_of(const Protocol& protocol, Execution& execution, Algebra& algebra,
                                 const Violation& violation, const Budget& budget);

// A search for a guessing goal may end in a run that has no test, or has one for another of the goal's
// secrets. This gives the run with a violation that holds, if there is one. Any other attack stays as it is.
std::optional<Run> confirmed(Protocol& protocol, Run attack, const Options& options, const Budget& budget);

}  // namespace sate
