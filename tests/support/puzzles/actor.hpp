// One role of a puzzle while it is being written. Each variable has the value that it takes in one imagined
// run, so a pattern can be made for a given message by solving backwards: inv(X'), exp(X',n1) and xor(X',n1)
// all accept c1.
#pragma once

#include <string>
#include <vector>

#include "tests/support/puzzles/palette.hpp"

namespace sate::puzzles {

class Actor {
 public:
  Actor(Algebra& algebra, Palette& palette, Dice& dice)
      : algebra_(algebra), terms_(algebra.terms()), palette_(palette), dice_(dice) {}

  // The role's parameter, of which there is at most one, with a type that fits the value.
  TermId add_parameter(TermId value);
  // A variable for new(). Its value is made of constants that no text can name.
  TermId add_nonce();
  // An agent whose name is received, and who takes the place of B in the role's events from then on.
  TermId add_peer() { return peer_ = add_local('T', type::agent, palette_.constant("b")); }
  std::string peer() { return peer_ == no_term ? "B" : text(peer_); }
  // A variable that is assigned the value.
  TermId add_result(TermId value) { return variable_for(value); }
  // The value of the term in a twin of the instance, which has `parameter`, makes other nonces, and takes
  // `input` for the last variable that can hold it.
  TermId value_in_twin(TermId term, TermId parameter, TermId input);
  // A pattern that the value matches. Its new variables are held, unless it is `negated`.
  TermId pattern(TermId value, bool negated = false);
  TermId value(TermId term) { return algebra_.value(term, values_); }
  const std::vector<TermId>& held() const { return held_; }
  const std::vector<TermId>& locals() const { return locals_; }

  // In HLPSL, with a prime on the variables that are new in this transition.
  std::string text(TermId term);
  void end_transition() { primes_ = {}; }

 private:
  TermId add_local(char letter, TermId type, TermId value);
  void set(TermId variable, TermId value);
  TermId nonce_of(TermId type);
  TermId type_for(TermId value, bool is_part);
  TermId variable_for(TermId value);
  TermId disguise(TermId value);
  TermId structure(TermId value);
  TermId generalised(TermId value, std::size_t percent);

  Algebra& algebra_;
  Terms& terms_;
  Palette& palette_;
  Dice& dice_;
  std::vector<TermId> held_;
  std::vector<TermId> locals_;
  Substitution values_;
  Substitution primes_;
  TermId peer_ = no_term;
  bool negates_ = false;  // while a negated pattern is made
};

}  // namespace sate::puzzles
