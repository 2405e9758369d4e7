// What users stored with an earlier release must still open. samples/README.md says how the files were made.
#include <filesystem>
#include <set>

#include "tests/app/expect.hpp"
#include "tests/support/rup.hpp"

namespace sate::testing {
namespace {

// The samples of release 0.1.0 are in old/.
class Samples : public Scratch {
 public:
  Samples() {
    std::filesystem::create_directory_symlink(std::filesystem::absolute("tests/app/samples/0.1.0"),
                                              path("old"));
  }
};

// Adds "/goals/name: string" and the like for each key. The names within statistics and families may change.
void collect_keys(const Json& value, const std::string& path, std::set<std::string>& keys) {
  if (value.is_array())
    for (const Json& item : value) collect_keys(item, path, keys);
  if (!value.is_object()) return;
  for (const auto& [key, part] : value.items()) {
    const std::string below = formatted("{}/{}", path, key);
    keys.insert(below);
    if (!part.is_null()) keys.insert(formatted("{}: {}", below, part.type_name()));
    if (key != "statistics" && key != "families") collect_keys(part, below, keys);
  }
}

}  // namespace

TEST_CASE_METHOD(Samples, "the exports of release 0.1.0 give the verdicts of their sources") {
  for (const auto& [command, exit] : {std::pair{"check old/nspk.if", 1},
                                      {"check old/denning-sacco-fixed.if", 0},
                                      {"check old/denning-sacco.sate", 1},
                                      {"check old/nsl.sate", 0},
                                      {"plan old/denning-sacco.dimspec", 0}})
    CHECK(expect_json(*this, formatted("sate {}", command), exit)["warnings"].empty());
}

TEST_CASE_METHOD(Samples,
                 "every JSON key of release 0.1.0 is still produced, with a value of the same type") {
  const auto [sample, command] =
      GENERATE(std::pair{"attack", "protocols/denning-sacco.hlpsl"},
               std::pair{"simulation", "simulate protocols/cannot-run.hlpsl"},
               std::pair{"warning", "protocols/nsl.hlpsl --steps 3"},
               std::pair{"plan", "plan old/denning-sacco.dimspec"},
               std::pair{"comparison", "compare protocols/sate/denning-sacco.sate --encoding exists"},
               std::pair{"error", "protocols/absent.hlpsl"});
  const Json old = Json::parse(read(formatted("old/{}.json", sample)));
  const Json now = Json::parse(run(formatted("sate {} --format json", command)).output);
  std::set<std::string> old_keys;
  std::set<std::string> keys;
  collect_keys(old, "", old_keys);
  collect_keys(now, "", keys);
  REQUIRE(old_keys.contains("/file"));
  for (const std::string& key : old_keys) {
    CAPTURE(sample, key);
    CHECK(keys.contains(key));
  }
  CHECK(now.value("verdict", "") == old.value("verdict", ""));
}

TEST_CASE_METHOD(Samples,
                 "the certificates of release 0.1.0 check, and today's have the same names and format") {
  expect_exit(*this, "sate protocols/denning-sacco-fixed.hlpsl --certificate new", 0);
  for (const char* folder : {"old/certificates", "new"})
    for (const char* goal : {"secrecy_of_data", "weak_authentication_on_key"}) {
      const std::string stem = formatted("{}/{}", folder, goal);
      CAPTURE(stem);
      CHECK(proof_refutes(read(stem + ".cnf"), read(stem + ".drat")));
    }
}

TEST_CASE_METHOD(Samples,
                 "an answer to a formula of release 0.1.0 is replayed or refused, and never misread") {
  const auto [operands, verdict] =
      GENERATE(std::pair{"old/nspk.if old/nspk-causal.answer", "attack"},
               std::pair{"--steps 8 old/denning-sacco.sate old/denning-sacco-steps.answer", "attack"},
               std::pair{"--steps 8 old/denning-sacco.dimspec old/denning-sacco-dimspec.answer", "plan"});
  const Ran ran = run(formatted("sate decode --format json {}", operands));
  CAPTURE(operands, ran.output, ran.errors);
  const Json json = Json::parse(ran.output);
  if (ran.exit == 2) {
    expect_text(json["errors"][0]["message"], "the model");
  } else {
    CHECK(ran.exit == (std::string_view(verdict) == "plan" ? 0 : 1));
    CHECK(json["verdict"] == verdict);
    CHECK(json["replayed"] == true);
  }
}

TEST_CASE_METHOD(Samples, "an answer to another formula is refused") {
  expect_refusal(*this, "sate decode old/denning-sacco-fixed.if old/nspk-causal.answer", "the model");
  expect_refusal(*this, "sate decode --steps 8 old/nsl.sate old/denning-sacco-steps.answer", "the model");
}

}  // namespace sate::testing
