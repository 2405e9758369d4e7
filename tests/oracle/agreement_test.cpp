// A short run of the comparison that bench/crosscheck.py makes at length.
#include "engine/protocol/check.hpp"
#include "sate/format.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/cross_check.hpp"
#include "tests/support/planted_attack.hpp"
#include "tests/support/random_protocol.hpp"
#include "tests/support/script.hpp"

namespace sate {
namespace {

TEST_CASE(
    "On random protocols the causal engine agrees with a naive search, its variants and the step encodings") {
  std::size_t attacks = 0;
  std::size_t safe_goals = 0;
  std::size_t lowered = 0;
  for (unsigned seed = 101; seed <= 140; ++seed) {
    const std::string text = random_protocol(seed);
    CAPTURE(seed, text);
    const CrossCheck report = cross_check(text, {.naive_steps = 1000});
    CHECK(joined(report.faults, "\n").empty());
    attacks += report.naive_attacks;
    for (const GoalResult& goal : report.causal.goals)
      safe_goals += goal.verdict == Verdict::no_attack ? 1 : 0;
    lowered += report.compared_with_steps ? 1 : 0;
  }
  CHECK(attacks >= 15);
  CHECK(safe_goals >= 20);
  CHECK(lowered >= 3);
}

TEST_CASE("The causal engine finds planted attacks") {
  for (unsigned seed = 1; seed <= 150; ++seed) {
    const std::string text = planted_attack(seed);
    CAPTURE(seed, text);
    Budget budget;
    CHECK(check(protocol_of(text), options_of_model(text), budget).verdict == Verdict::attack);
  }
}

}  // namespace
}  // namespace sate
