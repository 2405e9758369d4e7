// The safety net: the goals are tried on the honest run, by the concrete intruder alone.
#include "sate/replay/protocol/eavesdrop.hpp"

#include "engine/causal/honest.hpp"
#include "engine/portfolio/efforts.hpp"
#include "symbolic/unrolling/symmetry.hpp"
#include "tests/support/expect_script.hpp"

namespace sate {
namespace {

std::optional<Run> overheard_in(const Script& lines) {
  const Options options;
  Budget budget;
  causal::CheckContext context(protocol_of(script_model(lines)), options, budget);
  causal::Coverage coverage(context.protocol);
  const auto classes = causal::single_instances(context.protocol);
  const causal::HonestRun honest(context, classes, coverage, efforts::honest_run);
  std::optional<Run> attack = attacks_within(context.protocol, honest.run(), options, budget).at(0);
  if (attack) CHECK(replay(context.protocol, *attack, options, budget) == std::nullopt);
  return attack;
}

TEST_CASE("The listener stops at the first step after which it can deduce the secret") {
  const std::optional<Run> attack = overheard_in({"RCV(start) => SND({s}_exp(exp(g,n1),n2).exp(g,n2))",
                                                  "RCV(start) => SND(n1)", "RCV(start) => SND(n2)"});
  REQUIRE(attack);
  CHECK(attack->firings.size() == 3);
  CHECK_FALSE(overheard_in({"RCV(start) => SND({s}_exp(exp(g,n1),n2).exp(g,n1).exp(g,n2))"}));
}

TEST_CASE("An honest run that breaks a goal is the attack, even where the search does not reach it") {
  const std::string text = script_model({"RCV(start) => SND(c1)", "RCV(start) => SND(s)"});
  Budget budget;
  const Result result = check(protocol_of(text), {.encoding = Encoding::explanatory, .steps = 1}, budget);
  CHECK(result.verdict == Verdict::attack);
  CHECK(result.replayed);
  CHECK(result.trace.steps.back().is_goal);
}

}  // namespace
}  // namespace sate
