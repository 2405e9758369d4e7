// The rules for the offline steps on one written term. rules.hpp has the idea, and steps.cpp the argument
// that no test is missed.
#pragma once

#include <vector>

#include "sate/guessing.hpp"
#include "symbolic/guessing/words.hpp"

namespace sate::symbolic {

class OfflineSteps {
 public:
  // `goals` are the names of the guessing goals. Without `suspects` there are no rules for suspicions.
  OfflineSteps(Theory& theory, const GuessWords& words, TermList goals, WrongKey wrong_key, bool suspects)
      : theory_(theory),
        words_(words),
        goals_(std::move(goals)),
        wrong_key_(wrong_key),
        suspects_(suspects) {}

  // The intruder guesses a secret of the goal, once it has the `needs`.
  void add_guess(TermId goal, TermId secret, TermList needs);
  // The steps that build the term or take it apart. `inverses` are those that are written anywhere.
  void add_steps(TermId term, const TermList& inverses);
  // The rules that are about no term.
  void add_common_rules();

  std::vector<OfflineRule> rules;

 private:
  // How the last step of a way gets its term.
  enum class Way : std::uint8_t { taken_out, unmasked, built, assembled };

  void add_way(TermId goal, TermList needs, TermId term, Way way, TermId step);
  void add_test(TermId goal, TermList needs);
  void add_suspicion(TermList needs);
  void add_composition(TermId term, const TermList& parts, Way way, bool needs_direct_parts);
  bool is_permutation(TermId term) const;
  void add_building(TermId term);
  void add_unwritten(const TermList& needs, TermId term);
  void add_extraction(TermId message, TermId part, const TermList& keys, Way way, bool is_test,
                      TermId step = no_term);
  void add_own_instance(TermId term, const Opening& opening, const TermList& inverses);
  void add_key_pairs(TermId key);
  void add_sum(TermId sum);
  void add_power(TermId power, const TermList& inverses);
  void add_blur(TermId term, const TermList& parts, bool is_blurred);

  Theory& theory_;
  Terms& terms_ = theory_.terms;
  const GuessWords& words_;
  TermList goals_;
  WrongKey wrong_key_;
  bool suspects_;
};

}  // namespace sate::symbolic
