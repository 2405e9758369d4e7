// Shorthands for the tests of SATE and of the AVISS IF.
#pragma once

#include <sstream>
#include <string>

#include "engine/steps/check_problem.hpp"
#include "frontend/aviss/read.hpp"
#include "frontend/sate/read.hpp"
#include "frontend/sate/write.hpp"
#include "sate/format.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/statistic.hpp"
#include "tests/support/text.hpp"

namespace sate::testing {

// An IF text starts with '#' or '('.
inline Problem problem_of(const std::string& text, const Options& options = {}) {
  Budget budget;
  const Source source("model", text);
  const bool is_if = text.starts_with('#') || text.starts_with("(untyped)");
  return is_if ? read_aviss_if(source, options, budget) : read_sate(source, options, budget);
}

inline Result checked(const std::string& text, const Options& options = {}) {
  Budget budget;
  return check(problem_of(text, options), options, budget);
}

inline bool is_attacked(const std::string& text, const Options& options = {}) {
  const Verdict verdict = checked(text, options).verdict;
  REQUIRE(verdict != Verdict::inconclusive);
  return verdict == Verdict::attack;
}

inline std::string printed(const Problem& problem) {
  std::ostringstream out;
  write_sate(out, problem);
  return out.str();
}

inline Options without(std::initializer_list<Reduction> reductions, Options options = {}) {
  for (const Reduction reduction : reductions) options.turn_off(reduction);
  return options;
}

// Each error of checking the text, as "line:column: message (hint)".
inline std::string errors_of(const std::string& text, const Options& options = {}) {
  try {
    checked(text, options);
  } catch (const InputError& refusal) {
    return joined(refusal.errors(), "\n", [](const Diagnostic& error) {
      return formatted("{}:{}: {}{}", error.place.line, error.place.column, error.message,
                       error.hint.empty() ? "" : " (" + error.hint + ")");
    });
  }
  return "no error";
}

// "loops 2!, term_depth 5", with '!' after a bound that was reached.
inline std::string bounds_in(const Result& result) {
  return joined(result.bounds, ", ", [](const Bound& bound) {
    return formatted("{} {}{}", bound.name, bound.value, bound.reached ? "!" : "");
  });
}

inline std::string arrows_of(const Trace& trace) {
  std::string lines;
  for (const Step& step : trace.steps)
    for (const Arrow& arrow : step.arrows)
      lines += formatted("{} -> {} : {}\n", arrow.from, arrow.to, arrow.message);
  return lines;
}

}  // namespace sate::testing
