// Offline guessing as a kind of query (docs/guessing.md). Secrecy asks whether the intruder knows a value W.
// A guessing query has `testable(W)` in that place, which asks whether a guess of W can be tested:
//
//   guessable(W,A,B), A /= i, B /= i, the intruder knows testable(W)  ==>  false
//
// The *weak secrets* of a state are the values of W that satisfy the other premises of any such query. The
// intruder adds a right guess for each. A *test* is an equality of two recipes, or a destructor that
// succeeds. testable(W) holds if some test holds with these guesses, and fails once that of W is wrong.
//
// The replay looks for the test on concrete messages (replay/protocol/guessing.hpp). The engines get it as
// a question about deduction (symbolic/guessing/rules.hpp).
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "sate/protocol.hpp"

namespace sate {

// What comes of decrypting a symmetric cipher with a wrong key.
enum class WrongKey : std::uint8_t {
  fails,        // so whoever opens a cipher knows that the key is right
  gives_noise,  // the cipher is a permutation, and only its content can tell
};

struct Guess {
  TermId secret = no_term;
  WrongKey wrong_key = WrongKey::fails;
  bool is_alone = false;  // no other weak secret is guessed with it; all goals of a protocol agree on this
};

// The one message that is `known` in a guessing query, whose premises must have exactly one fact.
TermId testable(Terms& terms, Guess guess);

// What the guard of an attack state asks, if it is that of a guessing query.
std::optional<Guess> guess_in(const Terms& terms, const Guard& guard);
bool is_about_guessing(const Terms& terms, const Goal& goal);
// The positions of the goals that are.
std::vector<std::size_t> guessing_goals(const Protocol& protocol);

// Whether the destructor is a constructor too, as a symbol with an equation is. Where no rule of it applies,
// it gives noise: dec(c, k) is then a term like any other.
bool never_fails(const Terms& terms, Symbol destructor);

// One key for each rule that pairs keys, as sk(i) for SPDL's sk(x) and pk(x). A guess that gives the bare
// function sk is tested on that key, which no message need have.
std::vector<TermId> sample_keys(Terms& terms);

}  // namespace sate
