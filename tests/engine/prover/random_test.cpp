// A short run of `crosscheck --proofs`.
#include "tests/support/expect_trial.hpp"
#include "tests/support/planted_attack.hpp"
#include "tests/support/proof_check.hpp"
#include "tests/support/puzzles/puzzle.hpp"
#include "tests/support/random_protocol.hpp"
#include "tests/support/random_service.hpp"
#include "tests/support/random_templates.hpp"
#include "tests/support/script.hpp"
#include "tests/support/translated_if.hpp"

namespace sate {
namespace {

struct Tally {
  // Fails the test on a false proof, and on a run that does not end.
  void add(const std::string& text, Attacked attacked, Trial trial) {
    CAPTURE(text);
    for (const GoalFate& fate : check_proofs(Source("model", text), attacked, trial)) {
      proved += fate.is_proved ? 1 : 0;
      attacked_at_once += fate.attack == GoalFate::Attack::in_own_scenario ? 1 : 0;
      attacked_later += fate.attack == GoalFate::Attack::only_in_larger_scenario ? 1 : 0;
    }
    expect_no_faults(trial);
  }

  std::size_t proved = 0;
  std::size_t attacked_at_once = 0;
  std::size_t attacked_later = 0;
};

// How many goals are proved in the models of the first seeds.
std::size_t sound_proofs(std::string (*generator)(unsigned), unsigned seeds,
                         const std::vector<HardRun>& hard_runs = {}) {
  Tally tally;
  for (unsigned seed = 1; seed <= seeds; ++seed) {
    CAPTURE(seed);
    tally.add(generator(seed), Attacked::proved_goals, trial_of(seed, hard_runs));
  }
  return tally.proved;
}

TEST_CASE("No proved goal of a random model breaks with more sessions and turns") {
  constexpr const char* doubled = "secrecy_of_sec1, with 4 instances, --loops 2 --sessions 2";
  const std::vector<HardRun> hard_puzzles{
      {1, doubled, "no search ends on four receptions of two message variables under xor"},
      {79, doubled, "no search ends on a sum that holds a cipher of a sum, with a power in it"}};
  CHECK(sound_proofs(puzzle, 150, hard_puzzles) >= 50);
  CHECK(sound_proofs(random_protocol, 12) >= 3);
  CHECK(sound_proofs(random_anb, 12) >= 3);
  const std::vector<HardRun> hard_spdl{
      {1, "the prover", "it walks huge terms for many seconds, without a poll"}};
  CHECK(sound_proofs(random_spdl, 12, hard_spdl) >= 3);
}

TEST_CASE("No planted attack is proved away") { CHECK(sound_proofs(planted_attack, 60) == 0); }

// Each goal that is attacked is one that the prover could have got wrong, and each that is proved shows that
// it does not simply give up on the ingredient.
TEST_CASE(
    "With each ingredient some goals of random services are proved, and others need a larger scenario") {
  const auto [wanted, translates] =
      GENERATE(table<std::string_view, bool>({{ingredient::escaping_set, false},
                                              {ingredient::escaping_set, true},
                                              {ingredient::reserved_name, false},
                                              {ingredient::shared_init, false},
                                              {ingredient::solving_loop, true}}));
  CAPTURE(wanted, translates);
  Tally tally;
  for (const unsigned seed : seeds_with(wanted, 24)) {
    CAPTURE(seed);
    const std::string text = random_service(seed);
    tally.add(translates ? translated_if(text) : text, Attacked::all_goals, {});
  }
  CHECK(tally.proved >= 10);
  CHECK(tally.attacked_at_once >= 20);
  CHECK(tally.attacked_later >= 7);
}

}  // namespace
}  // namespace sate
