// Expected verdicts for the one-role models of tests/support/script.hpp.
#pragma once

#include "tests/support/catch.hpp"
#include "tests/support/random_protocol.hpp"
#include "tests/support/script.hpp"
#include "tests/support/searched.hpp"

namespace sate {

using Script = std::vector<std::string>;

inline Result expect(Verdict verdict, const char* why, const Script& lines, std::string_view flags) {
  const std::string text = script_model(lines, flags);
  INFO(why);
  Result result = testing::searched(protocol_of(text), options_of_model(text));
  CAPTURE(result.exhaustive, result.caveats);
  CHECK(result.verdict == verdict);
  // The safety net must not be what found the attack.
  CHECK(joined(result.caveats, "\n").find("the search missed") == std::string::npos);
  return result;
}

inline void broken(const char* why, const Script& lines, std::string_view flags = {}) {
  expect(Verdict::attack, why, lines, flags);
}

inline void safe(const char* why, const Script& lines, std::string_view flags = {}) {
  expect(Verdict::no_attack, why, lines, flags);
}

inline void exhaustively_safe(const char* why, const Script& lines, std::string_view flags = {}) {
  const Result result = expect(Verdict::no_attack, why, lines, flags);
  INFO(why);
  CAPTURE(result.caveats);
  CHECK(result.exhaustive);
}

}  // namespace sate
