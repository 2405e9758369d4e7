// What the tests of this folder ask: whether a check claims more than it has shown.
#pragma once

#include "api/sate.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/text.hpp"

namespace sate::testing {

inline bool has_a_proof(const Result& result) {
  return std::ranges::any_of(result.goals, &GoalResult::proved);
}

inline std::string notes_of(const Result& result) { return joined(result.caveats, "\n"); }

// The model is safe as it stands, but not with the `larger` options. So nothing may be proved.
inline void expect_no_proof(const std::string& name, const std::string& text, const Options& larger) {
  INFO(text);
  const Result plain = check_source(name, text);
  CHECK(plain.verdict == Verdict::no_attack);
  CHECK_FALSE(has_a_proof(plain));
  CHECK(check_source(name, text, larger).verdict == Verdict::attack);
}

}  // namespace sate::testing
