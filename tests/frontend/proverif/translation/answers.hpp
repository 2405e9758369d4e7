// The answers for small ProVerif models, each as one word.
#pragma once

#include "api/commands.hpp"
#include "sate/lists.hpp"
#include "tests/frontend/proverif/syntax/reading.hpp"
#include "tests/support/catch.hpp"

namespace sate::testing {

inline Result checked_pv(std::string_view text, const Options& options = {}) {
  Budget budget;
  return check(Source("m.pv", formatted("{}{}", pv_prelude, text)), options, budget);
}

inline std::string_view word_for(const GoalResult& goal) {
  if (goal.verdict == Verdict::attack) return "attack";
  if (goal.verdict == Verdict::inconclusive) return "open";
  if (!goal.exercised) return "idle";
  return goal.rests_on_axioms ? "assumed" : goal.proved ? "proved" : "bounded";
}

// Each row has the answers, and the model after the prelude.
inline void check_answers(std::initializer_list<std::pair<const char*, std::string>> rows) {
  for (const auto& [answers, text] : rows) {
    INFO(text);
    CHECK(joined(checked_pv(text).goals, " ", word_for) == answers);
  }
}

// The same for a question about the secret s.
inline void check_leaks(std::initializer_list<std::pair<const char*, std::string>> rows) {
  for (const auto& [answer, text] : rows) check_answers({{answer, "query attacker(s). " + text}});
}

}  // namespace sate::testing
