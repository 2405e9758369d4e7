// The two questions that the abstract state answers: may two terms be equal, and may the intruder synthesise
// a term? Each occurrence of a variable is taken on its own, so a no is certain and a yes is not.
//
//   X = t            if each source of X is supplied and he may synthesise t, or has a term that may equal t
//   synthesise(X)    if each source of X is supplied, or has a term that he may synthesise
//   synthesise(t)    if he may synthesise its arguments, or it may equal an analysed term
//
// Other equations are reduced by the rules that the search itself uses.
#pragma once

#include "symbolic/approximation/inductive_answers.hpp"
#include "symbolic/approximation/usable_sums.hpp"

namespace sate::symbolic {

class Possibility {
 public:
  Possibility(AbstractState& state, bool intruder_keys)
      : answers(state.has_changed), sums(state, *this), state_(state), intruder_keys_(intruder_keys) {}

  bool may_hold(EquationId id);
  bool may_all_hold(const Conjunction& parts);
  bool may_equal(TermId left, TermId right) { return may_hold(state_.equations.unify(left, right)); }
  bool may_equal_any(TermId term, const TermList& others);
  bool may_synthesise(TermId term);
  bool may_synthesise_all(std::span<const TermId> parts);

  InductiveAnswers answers;
  UsableSums sums;

 private:
  bool decide(const Equation& equation);
  bool may_take(TermId variable, TermId value);
  bool decide_synthesis(TermId term);
  bool may_synthesise_power(TermId term);
  bool may_be_among(const TermList& exponents, const TermList& others);
  template <class Allows>
  bool all_sources(TermId variable, Allows allows);

  AbstractState& state_;
  Theory& theory_ = state_.theory;
  Terms& terms_ = state_.terms;
  bool intruder_keys_;
};

}  // namespace sate::symbolic
