// The vocabulary of the rules for guessing (rules.hpp). Its statements are terms that the intruder may come
// to know. The first three can be made of any known term, and the others come only from a rule.
#pragma once

#include <string_view>

#include "symbolic/unification/theory.hpp"

namespace sate::symbolic {

// An intruder who knows all that it needs learns all that it gives.
struct OfflineRule {
  TermList needs;
  TermList gives;
  bool is_step = false;  // it computes a term with a guess, and does more than put a pair together
};

class GuessWords {
 public:
  // Adds the constructors and the one destructor to the signature, unless it has them. If each goal
  // `is_alone`, its guesses are of no help to another.
  GuessWords(Terms& terms, bool is_alone);

  // The intruder can compute the term with the right guesses that the goal allows,
  TermId has(TermId goal, TermId term) const { return terms_.make(has_, {subject(goal, term)}); }
  // by a last step that does not build it,
  TermId got(TermId goal, TermId term) const { return terms_.make(got_, {subject(goal, term)}); }
  // or by one that does not take it out of a sum or a power.
  TermId direct(TermId term) const { return terms_.make(direct_, {term}); }

  // A way to compute the term uses a guess of one of the goal's secrets,
  TermId tainted(TermId goal, TermId term) const { return terms_.make(tainted_, {goal, term}); }
  // and its last step does not build the term.
  TermId whole(TermId goal, TermId term) const { return terms_.make(whole_, {goal, term}); }
  // A way to compute the term ends in this step: a name such as "built", or the message that it is taken
  // from.
  TermId source(TermId term, TermId step) const { return terms_.make(source_, {term, step}); }
  // The same, for a way that is tainted.
  TermId tainted_source(TermId goal, TermId term, TermId step) const {
    return terms_.make(tainted_source_, {goal, term, step});
  }

  // The term is an instance of one that a step or the initial state has.
  TermId written(TermId term) const { return terms_.make(written_, {term}); }
  // The statement in a form that only the destructors of checks.hpp can open.
  TermId sealed(TermId goal, TermId statement) const { return terms_.make(sealed_, {goal, statement}); }
  // That a guess of one of the goal's secrets can be tested. The query asks for two sources of one term, and
  // this is a second one for the intruder's name.
  TermId tested(TermId goal) const { return tainted_source(goal, intruder_name, name("tested")); }

  // Any other statement, and the name of a goal.
  TermId note(std::string_view what, TermId about = intruder_name) const;
  TermId goal(std::size_t position) const;

  // The rule as a message: what it gives, inside one cipher for each need, with that need as its key.
  TermId message(const OfflineRule& rule) const;
  // Whether the term is such a message, of a rule that needs something.
  static bool is_rule(const Terms& terms, TermId term);
  // Whether only a rule can give this need.
  bool needs_rule(TermId need) const { return is_word(terms_, need) && !terms_.is_composable(need); }
  // Whether the term is a statement, a rule or a name of this vocabulary, and so no message of the protocol.
  static bool is_word(const Terms& terms, TermId term);

  // A constant of a type that no variable of the protocol has.
  TermId name(std::string_view what) const;

 private:
  Symbol constructor(std::string_view what, unsigned arity, bool is_public = false);
  TermId subject(TermId goal, TermId term) const {
    return is_alone_ ? terms_.make(for_, {goal, term}) : term;
  }

  Terms& terms_;
  bool is_alone_;
  Symbol for_ = constructor("for", 2, true);
  Symbol has_ = constructor("has", 1, true);
  Symbol got_ = constructor("got", 1, true);
  Symbol direct_ = constructor("direct", 1, true);
  Symbol tainted_ = constructor("tainted", 2);
  Symbol whole_ = constructor("whole", 2);
  Symbol source_ = constructor("source", 2);
  Symbol tainted_source_ = constructor("tainted_source", 3);
  Symbol written_ = constructor("written", 1);
  Symbol sealed_ = constructor("sealed", 2);
  Symbol note_ = constructor("note", 2);
  Symbol rule_ = constructor("rule", 2);
};

}  // namespace sate::symbolic
