// Answers to questions that are defined in terms of each other, as their least fixed point. It is the tabling
// of logic programming (Tamaki and Sato).
//
// While a question is being decided it may come up again, as "can K be built" does if K is under a key that
// is under K. That inner occurrence is answered with no, since a derivation cannot rest on itself. A yes is
// therefore always final. A no may have rested on such a provisional answer, or on a state that has grown
// since, so it is kept only until the next forget_noes().
#pragma once

#include <vector>

#include "sate/hash.hpp"

namespace sate::symbolic {

class InductiveAnswers {
 public:
  // `has_changed` is set at each new yes.
  explicit InductiveAnswers(bool& has_changed) : has_changed_(has_changed) {}

  template <class Decide>
  bool answer(std::uint64_t question, Decide decide) {
    if (const auto [entry, is_new] = answers_.try_emplace(question, Answer::pending); !is_new) {
      met_pending_ = met_pending_ || entry->second == Answer::pending;
      return entry->second == Answer::yes;
    }
    const bool holds = decide();
    answers_[question] = holds ? Answer::yes : Answer::no;
    has_changed_ = has_changed_ || holds;
    if (!holds) noes_.push_back(question);
    return holds;
  }

  void forget_noes() {
    for (const std::uint64_t question : std::exchange(noes_, {})) answers_.erase(question);
  }
  void confirm_noes() { noes_.clear(); }

  // For a state that no longer grows: asks again until the answer is yes, or no provisional answer can have
  // been overturned.
  template <class Ask>
  bool final_answer(Ask ask) {
    for (;;) {
      has_changed_ = met_pending_ = false;
      const bool holds = ask();
      const bool is_in_doubt = has_changed_ && met_pending_;
      if (is_in_doubt) forget_noes();
      confirm_noes();
      if (holds || !is_in_doubt) return holds;
    }
  }

 private:
  enum class Answer : std::uint8_t { pending, no, yes };

  bool& has_changed_;
  IdMap<std::uint64_t, Answer> answers_;
  std::vector<std::uint64_t> noes_;
  bool met_pending_ = false;
};

}  // namespace sate::symbolic
