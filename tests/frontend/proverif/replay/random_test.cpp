// bench/against_proverif.py takes many more of these files, and compares the answers with ProVerif's.
#include "sate/format.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/proof_check.hpp"
#include "tests/support/random_process.hpp"
#include "tests/support/script.hpp"

namespace sate {
namespace {

TEST_CASE("no proof about a random process has an attack in a larger scenario") {
  std::size_t proofs = 0;
  for (unsigned seed = 1; seed <= 40; ++seed) {
    Trial trial;
    for (const GoalFate& fate :
         check_proofs(Source("model.pv", random_process(seed)), Attacked::proved_goals, trial))
      proofs += fate.is_proved ? 1 : 0;
    INFO("seed " << seed);
    CHECK(described(trial.faults).empty());
  }
  CHECK(proofs > 80);
}

TEST_CASE("the attacks on random processes replay on the source, and run no statement that is called dead") {
  std::size_t attacks = 0;
  std::size_t rejections = 0;
  std::size_t dead = 0;
  for (unsigned seed = 1; seed <= 120; ++seed) {
    INFO("seed " << seed);
    Trial trial;
    const std::optional<Result> result =
        trial.answer("check", protocol_of(Source("model.pv", random_process(seed)), {}), {});
    REQUIRE(described(trial.faults).empty());
    dead += result->dead_transitions.size();
    for (const GoalResult& goal : result->goals) {
      attacks += goal.verdict == Verdict::attack ? 1 : 0;
      // The searches leave out an `attacker` in a conclusion, so there a rejection is what is meant to
      // happen.
      const bool is_stated = goal.name.rfind("attacker") <= goal.name.find("==>") ||
                             goal.name.find("attacker") == std::string::npos;
      rejections += is_stated && goal.obstacle.find("does not replay") != std::string::npos ? 1 : 0;
      for (const Step& step : goal.trace.steps)
        CHECK_FALSE(contains(mapped(result->dead_transitions, &DeadTransition::place), step.place));
    }
  }
  CHECK(attacks > 100);
  CHECK(dead > 50);
  CHECK(rejections <= 2);  // the model may allow more than the file, but hardly ever does
}

}  // namespace
}  // namespace sate
