// A short run of the comparisons that bench/crosscheck.cpp makes at length.
#include "engine/causal/check.hpp"
#include "sate/format.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/cross_check.hpp"
#include "tests/support/planted_attack.hpp"
#include "tests/support/puzzles/puzzle.hpp"
#include "tests/support/random_protocol.hpp"
#include "tests/support/random_templates.hpp"
#include "tests/support/script.hpp"

namespace sate {
namespace {

CrossCheck expect_agreement(const std::string& text, const CrossCheckEffort& effort) {
  Trial trial{limits_of_a_test};
  CrossCheck report = cross_check(protocol_of(text), options_of_model(text), effort, trial);
  INFO(described(trial.faults));
  CHECK(trial.faults.empty());
  return report;
}

TEST_CASE(
    "On random protocols the causal engine agrees with the reference, its variants and the step encodings") {
  std::size_t attacks = 0;
  std::size_t safe_goals = 0;
  std::size_t lowered = 0;
  for (unsigned seed = 101; seed <= 140; ++seed) {
    const std::string text = random_protocol(seed);
    CAPTURE(seed, text);
    const CrossCheck report = expect_agreement(text, {.reference_steps = 3000, .variants = 2});
    if (!report.causal) continue;
    attacks += report.reference_attacks;
    for (const GoalResult& goal : report.causal->goals)
      safe_goals += goal.verdict == Verdict::no_attack ? 1 : 0;
    lowered += report.compared_with_steps ? 1 : 0;
  }
  CHECK(attacks >= 15);
  CHECK(safe_goals >= 20);
  CHECK(lowered >= 3);
}

TEST_CASE("On random puzzles the causal engine has the attacks and dead transitions of the reference") {
  constexpr unsigned puzzles = 400;
  std::size_t finished = 0;
  std::size_t attacked = 0;
  for (unsigned seed = 1; seed <= puzzles; ++seed) {
    const std::string text = puzzle(seed);
    CAPTURE(seed, text);
    const CrossCheck report = expect_agreement(text, {.reference_steps = 2000});
    finished += report.reference_finished && report.causal ? 1 : 0;
    attacked += report.reference_attacks > 0 ? 1 : 0;
  }
  CHECK(finished >= puzzles * 9 / 10);
  CHECK(attacked >= puzzles / 4);
  CHECK(attacked <= puzzles * 3 / 4);
}

TEST_CASE("With agents as variables the causal engine agrees with the reference and with its variants") {
  const auto generator = GENERATE(random_anb, random_spdl);
  std::size_t attacks = 0;
  std::size_t finished = 0;
  for (unsigned seed = 1; seed <= 40; ++seed) {
    const std::string text = generator(seed);
    CAPTURE(seed, text);
    const CrossCheck report = expect_agreement(text, {.reference_steps = 5000, .variants = 1});
    attacks += report.reference_attacks;
    finished += report.reference_finished && report.causal ? 1 : 0;
  }
  CHECK(attacks >= 20);
  CHECK(finished >= 8);
}

TEST_CASE("The causal engine finds planted attacks") {
  Trial trial{limits_of_a_test};
  for (unsigned seed = 1; seed <= 150; ++seed) {
    const std::string text = planted_attack(seed);
    CAPTURE(seed, text);
    if (const std::optional<Result> result =
            trial.answer("causal", protocol_of(text), options_of_model(text)))
      CHECK(result->verdict == Verdict::attack);
  }
  INFO(described(trial.faults));
  CHECK(trial.faults.empty());
  CHECK(trial.answers >= 147);
}

}  // namespace
}  // namespace sate
