// A short run of `crosscheck --proofs`.
#include "tests/support/catch.hpp"
#include "tests/support/planted_attack.hpp"
#include "tests/support/proof_check.hpp"
#include "tests/support/puzzles/puzzle.hpp"
#include "tests/support/random_protocol.hpp"
#include "tests/support/random_templates.hpp"
#include "tests/support/script.hpp"

namespace sate {
namespace {

// How many goals are proved in the models of the first seeds.
std::size_t sound_proofs(std::string (*generator)(unsigned), unsigned seeds) {
  std::size_t proved = 0;
  for (unsigned seed = 1; seed <= seeds; ++seed) {
    const std::string text = generator(seed);
    Trial trial{limits_of_a_test};
    proved += check_proofs(protocol_of(text), options_of_model(text), trial);
    CAPTURE(seed, text, described(trial.faults));
    CHECK(trial.faults.empty());
  }
  return proved;
}

TEST_CASE("No proved goal of a random model breaks with more sessions and turns") {
  CHECK(sound_proofs(puzzle, 150) >= 50);
  CHECK(sound_proofs(random_protocol, 12) >= 3);
  CHECK(sound_proofs(random_anb, 12) >= 3);
  CHECK(sound_proofs(random_spdl, 12) >= 3);
}

TEST_CASE("No planted attack is proved away") { CHECK(sound_proofs(planted_attack, 60) == 0); }

}  // namespace
}  // namespace sate
