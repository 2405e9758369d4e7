// The approximation of xor. An analysed sum can only help to derive a term if each of its factors goes away:
// because the intruder can synthesise it, because the term has it too, or because it cancels against a factor
// of another sum that helps. Sums that fail this are struck out until none does, which is a greatest fixed
// point. So a pad that is used only once keeps its sum out, and with it whatever it masks: k + n1 and
// k + n2 do not give k, since neither nonce goes away.
#pragma once

#include <functional>

#include "symbolic/unification/theory.hpp"

namespace sate::symbolic {

class AbstractState;

class UsableSums {
 public:
  UsableSums(AbstractState& state, Theory& theory) : state_(state), theory_(theory) {}

  // Takes in the sums that are analysed by now, and marks the factors that may come out of them as analysed.
  void update();
  bool may_synthesise(TermId sum);

 private:
  // A rigid factor that the value of an analysed sum may have.
  struct Summand {
    std::uint32_t sum = 0;
    TermId term = no_term;
    bool is_free = false;                 // it may be synthesised, or it may be there twice
    std::vector<std::uint32_t> partners;  // the summands that may cancel it

    friend bool operator==(const Summand&, const Summand&) = default;
  };

  bool list_summands(TermId term, TermList& found, unsigned depth = 0);
  bool may_vanish(TermId term, const std::function<bool(TermId)>& goes_away, unsigned depth = 0);
  std::vector<bool> usable_for(const TermList& wanted);

  AbstractState& state_;
  Theory& theory_;
  TermList sums_;
  std::vector<Summand> summands_;
  IdMap<std::uint64_t, std::uint32_t> summand_of_;  // by sum and term
};

}  // namespace sate::symbolic
