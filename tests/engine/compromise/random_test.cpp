// Short runs of `crosscheck --compromise`. The engines and the reference share the pass, so this tests that
// they agree on what it makes; the other files here test what it makes.
#include <map>

#include "tests/support/cross_check.hpp"
#include "tests/support/expect_trial.hpp"
#include "tests/support/proof_check.hpp"
#include "tests/support/random_compromise.hpp"
#include "tests/support/random_templates.hpp"
#include "tests/support/script.hpp"

namespace sate {
namespace {

using Counts = std::map<Compromise, std::size_t>;

TEST_CASE("Under each kind of compromise the searches agree with the reference") {
  Counts attacks;
  std::size_t finished = 0;
  for (const auto generator : {random_anb, random_spdl})
    for (unsigned seed = 1; seed <= 18; ++seed) {
      const std::string text = with_compromise(generator(seed), seed);
      CAPTURE(text);
      const Options options = options_of_model(text);
      Trial trial;
      const CrossCheck report = cross_check(protocol_of(text), options, {.reference_steps = 2000}, trial);
      expect_no_faults(trial);
      for (const Compromise kind : options.compromise) attacks[kind] += report.reference_attacks;
      finished += report.reference_finished ? 1 : 0;
    }
  for (std::size_t kind = 0; kind < compromise_names.size(); ++kind) {
    CAPTURE(compromise_names[kind]);
    CHECK(attacks[static_cast<Compromise>(kind)] > 0);
  }
  CHECK(finished >= 4);
}

TEST_CASE(
    "Under each kind of compromise some goals are proved, and none of those breaks with more sessions") {
  Counts proofs;
  for (const auto generator : {random_handshake, random_spdl})
    for (unsigned seed = 2; seed <= 13; ++seed) {
      const std::string text = with_compromise(generator(seed), seed);
      CAPTURE(text);
      Trial trial{Polls{4'000'000}};  // three sessions of a handshake take nearly three million
      for (const GoalFate& fate : check_proofs(Source("model", text), Attacked::proved_goals, trial))
        for (const Compromise kind : options_of_model(text).compromise)
          proofs[kind] += fate.is_proved ? 1 : 0;
      expect_no_faults(trial);
    }
  for (std::size_t kind = 0; kind < compromise_names.size(); ++kind) {
    CAPTURE(compromise_names[kind]);
    CHECK(proofs[static_cast<Compromise>(kind)] > 0);
  }
}

}  // namespace
}  // namespace sate
