// The relations of tests/support/metamorphic on random models and on the library of protocols.
#include <filesystem>

#include "tests/support/expect_trial.hpp"
#include "tests/support/metamorphic/relations.hpp"
#include "tests/support/metamorphic/transformations.hpp"
#include "tests/support/puzzles/puzzle.hpp"
#include "tests/support/random_protocol.hpp"
#include "tests/support/random_templates.hpp"
#include "tests/support/script.hpp"
#include "tests/support/text.hpp"

namespace sate::metamorphic {
namespace {

// Returns whether the model has an attack.
bool expect_relations(const std::string& text, unsigned seed) {
  Trial trial;
  const std::optional<Result> result =
      check_relations(protocol_of(text), options_of_model(text), seed, trial);
  expect_no_faults(trial);
  CHECK(trial.answers >= 8);
  return result && result->verdict == Verdict::attack;
}

TEST_CASE("Leaks, additions, renaming and reductions change the answers on random models as they must") {
  std::size_t attacked = 0;
  for (unsigned seed = 1; seed <= 40; ++seed) {
    const std::array generators{random_protocol, random_anb, random_spdl, puzzle};
    const std::string text = generators.at(std::min<std::size_t>(seed % 8, 3))(seed);
    CAPTURE(seed, text);
    attacked += expect_relations(text, seed) ? 1 : 0;
  }
  CHECK(attacked >= 10);
}

TEST_CASE("Leaks, additions, renaming and reductions change the answers on the library as they must") {
  std::size_t attacked = 0;
  for (const auto& entry : std::filesystem::directory_iterator("protocols")) {
    if (entry.path().extension() != ".hlpsl") continue;
    CAPTURE(entry.path());
    attacked += expect_relations(testing::file_text(entry.path()), 1) ? 1 : 0;
  }
  CHECK(attacked >= 5);
}

TEST_CASE("An answer that a variant does not repeat is a fault") {
  const Protocol protocol = protocol_of(script_model({"RCV(c1) => SND(s)", "RCV(n1) => SND(c1)"}));
  Trial trial;
  const Options options{.encoding = Encoding::causal};
  Result result = trial.answer("the model itself", protocol, options).value();
  std::string expected;
  SECTION("a verdict") {
    result.goals[0].verdict = Verdict::no_attack;
    expected = "an attack is lost without";
  }
  SECTION("a dead transition") {
    result.dead_transitions.clear();
    expected = "a transition dies with";
  }
  SECTION("the claim to be exhaustive") {
    result.exhaustive = !result.exhaustive;
    expected = "exhaustive only";
  }
  compare_variants(protocol, options, result, 2, trial);
  REQUIRE_FALSE(trial.faults.empty());
  CHECK(trial.faults[0].kind.starts_with(expected));
}

TEST_CASE("An untyped check is expected to keep a run only if no negated test can match more") {
  const auto keeps_runs = [](const std::string& line) {
    return effect_of_untyping(protocol_of(script_model({line}))).keeps_runs;
  };
  CHECK(keeps_runs("RCV(X'.Y') => SND(s)"));
  CHECK(keeps_runs("RCV(T') & not(T' = c1) => SND(s)"));
  CHECK_FALSE(keeps_runs("RCV(X') & not(X' = h(T')) => SND(s)"));
  CHECK_FALSE(keeps_runs("RCV(start) & not((c1.c2).g = c1.c2.g) => SND(s)"));
}

}  // namespace
}  // namespace sate::metamorphic
