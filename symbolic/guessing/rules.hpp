// Turns "a guess can be tested" (sate/guessing.hpp) into "the intruder can derive something", so that the
// searches and the prover need no rule for guessing.
//
// A guess is tested by getting one value in two ways, of which one uses the guess (Lowe, "Analysing protocols
// subject to guessing attacks", 2004). The intruder's offline steps are Horn clauses over the subterms of the
// messages, and a clause is itself a message: a cipher that its hypotheses open. So an event that sends
// h(pw,N) also sends, in the words of words.hpp,
//
//   tainted(pw), has(N)        ->  tainted(h(pw,N))
//   tainted(h(pw,N)), h(pw,N)  ->  a test
//
// and the event that makes pw a weak secret sends tainted(pw). The guess itself is never sent, so the
// intruder gains nothing online, and every other goal keeps its answer.
//
// Every test is found (steps.cpp). But a derivation need not be a test, so a run counts only once the replay
// has found a test in it.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "symbolic/guessing/steps.hpp"
#include "symbolic/unrolling/binder.hpp"

namespace sate::symbolic {

// How far the rules follow a guess. Most safe protocols stop it at once, as h(pw,N) does if N is secret, and
// then a few rules show that. Any step beyond the reach raises a suspicion, so no test is lost.
enum class GuessReach : std::uint8_t {
  no_step,
  few_steps,
  all_steps,
  // No rule raises a suspicion, whose runs may hide one that has a test. A search then finds attacks, but
  // its failure shows nothing.
  attacks_only,
};

// A protocol carries the reach to the engines as an initial fact. Without one, it is `all_steps`.
std::optional<GuessReach> reach_of(const Protocol& protocol);
void set_reach(Protocol& protocol, GuessReach reach);

class GuessingRules {
 public:
  // The protocol must have a guessing goal.
  GuessingRules(const Protocol& protocol, Theory& theory, Leaves& leaves);

  // To be called once for each step. A step that states a weak secret gets the guess of it to send.
  void add_guesses(Event& step);
  // Gives each step the rules for its terms. Those for the initial state join `knowledge` and `schemas`.
  // `held` has the terms that a step, or with a null pointer the initial state, hands on in a role's state
  // without their being written in the later steps.
  void add_rules(const std::vector<Event*>& steps, std::map<const Event*, TermList> held, TermList& knowledge,
                 TermList& schemas);
  // What the engines ask in the place of this guard of an attack state.
  Guard question(std::size_t goal, Guard guard) const;

 private:
  // A place that sends rules.
  struct Site {
    TermList written;
    TermList plain;  // what the intruder surely knows by then
    bool may_invent_inverses = false;
    std::vector<OfflineRule> rules;
  };

  OfflineSteps new_steps() const {
    return {theory_, words_, goals_, wrong_key_, reach_ != GuessReach::attacks_only};
  }
  void add_guesses(const TermList& facts, OfflineSteps& steps, Event* step);
  Site site_of(const Event& step, const TermList& held) const;
  void drop_plain_needs(Site& site) const;

  const Protocol& protocol_;
  Theory& theory_;
  Terms& terms_ = theory_.terms;
  Leaves& leaves_;
  bool is_alone_;
  GuessWords words_{terms_, is_alone_};
  TermList goals_;
  WrongKey wrong_key_ = WrongKey::gives_noise;
  GuessReach reach_ = reach_of(protocol_).value_or(GuessReach::all_steps);
  std::vector<OfflineRule> guesses_;  // those that steps send
};

// An agent that accepts any message may be sent a rule. A value of the intruder's own does as well.
TermId without_guess_words(Terms& terms, TermId value);

}  // namespace sate::symbolic
