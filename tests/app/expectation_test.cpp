// --expect: a check passes only if every goal has the verdict, the proof and the scope of an earlier one.
#include "tests/app/expect.hpp"

namespace sate::testing {
namespace {

class Lab : public Inputs {
 public:
  // The changes for `model` with one edit, against the model as it is.
  std::string changes(const std::string& model, std::string_view before, std::string_view after,
                      std::string_view options = {}) const {
    const std::string name = "edited" + model.substr(model.rfind('.'));
    write(name, replaced(file_text("protocols/" + model), before, after));
    run(formatted("sate protocols/{} --format json >key.json", model));
    const Ran ran = run(formatted("sate {} --expect key.json --format json {}", name, options));
    const std::vector<std::string> found = Json::parse(ran.output).at("changes");
    CHECK(ran.exit == (found.empty() ? 0 : 1));
    return joined(found, "\n");
  }
};

}  // namespace

TEST_CASE_METHOD(Lab, "a known attack is no failure, and its loss is one") {
  run("sate protocols/anb/nspk.AnB --format json >key.json");
  expect_text(expect_exit(*this, "sate protocols/anb/nspk.AnB --expect key.json", 0).output,
              "nspk.AnB: as expected");
  expect_text(expect_exit(*this, "sate protocols/anb/nsl.AnB --expect key.json", 1).output,
              "nsl.AnB: NOT AS EXPECTED\n  B authenticates A on NA: proved, expected attack\n");
}

TEST_CASE_METHOD(Lab, "the order of the goals, their spacing and the messages do not count") {
  CHECK(changes("anb/nsl.AnB", "  NA secret between A, B\n  NB secret between A, B",
                "NB  secret between A,B\nNA secret between A, B")
            .empty());
  CHECK(changes("anb/nsl.AnB", "{NB}pk(B)", "{NB, A}pk(B)").empty());
  CHECK(changes("anb/nsl.AnB", "NSL", "Mine", "--sessions 3").empty());
}

TEST_CASE_METHOD(Lab, "a submission cannot pass by asking less") {
  CHECK(changes("anb/nsl.AnB", "  NB secret between A, B", "") ==
        "the goal NB secret between A, B is missing");
  expect_text(
      changes("anb/nsl.AnB", "Actions:", "where B != i Actions:"),
      R"(the scope of the proofs: "any number of sessions, if i is the only dishonest agent and B != i", expected)");
  expect_text(changes("anb/nsl.AnB", "B authenticates A", "B weakly authenticates A"),
              "the goal B weakly authenticates A on NA is new: proved");
  expect_text(changes("spdl/nsl.spdl", "Nisynch", "Alive"), "(Nisynch) is missing");
  expect_text(changes("nsl.hlpsl", "secret(Nb', nb,", "secret(Nb', na,"), "secrecy_of_nb: ");
  expect_text(changes("anb/nsl.AnB", "NSL", "Mine", "--no-prover"), "no attack, expected proved");
  expect_text(changes("anb/nsl.AnB", "NSL", "Mine", "--compromise actor"),
              R"(the leaks: "actor", expected "none")");
}

TEST_CASE_METHOD(Lab, "a model that cannot run does not pass for one that is safe") {
  run("sate safe.hlpsl --no-prover --format json >key.json");
  write("mute.hlpsl", replaced(read("safe.hlpsl"), "1. State = 0", "1. State = 7"));
  expect_text(expect_exit(*this, "sate mute.hlpsl --no-prover --expect key.json", 1).output,
              "never exercised), expected no attack");
}

TEST_CASE_METHOD(Lab, "a key that a limit has cut short is met by nothing") {
  Json key = Json::parse(run("sate safe.hlpsl --format json").output);
  key["stopped"] = "time";
  write("key.json", key.dump());
  expect_text(expect_exit(*this, "sate safe.hlpsl --expect key.json", 1).output, "cut short by a limit");
}

TEST_CASE_METHOD(Lab, "a bounded answer must have the same bounds") {
  run("sate protocols/anb/nsl.AnB --no-prover --format json >key.json");
  expect_text(
      expect_exit(*this, "sate protocols/anb/nsl.AnB --no-prover --sessions 1 --expect key.json", 1).output,
      R"(the bounds: "sessions 1, exhaustive", expected "sessions 2, exhaustive")");
}

TEST_CASE_METHOD(Lab, "one result marks many files, and many results each its own") {
  run("sate safe.hlpsl --format json >one.json; sate safe.hlpsl leak.hlpsl --format json >many.json");
  const std::string table = expect_exit(*this, "sate --expect one.json safe.hlpsl leak.hlpsl", 1).output;
  expect_text(table, "attack, expected proved");
  expect_text(table, "2 files: 1 as expected, 1 unexpected");
  expect_exit(*this, "sate --expect many.json leak.hlpsl safe.hlpsl", 0);
  expect_exit(*this, "mkdir moved; cp leak.hlpsl moved; sate --expect many.json moved/leak.hlpsl", 0);
  expect_text(expect_exit(*this, "sate --expect many.json stuck.hlpsl", 1).output,
              "no expected result for this file");
  expect_text(
      expect_exit(*this, "echo role >bad.hlpsl; sate --expect one.json safe.hlpsl bad.hlpsl", 2).output,
      "1 as expected, 1 error");
  const Ran csv = expect_exit(*this, "sate --expect one.json --format csv safe.hlpsl leak.hlpsl", 1);
  expect_text(csv.errors, "leak.hlpsl: NOT AS EXPECTED");
  CHECK_FALSE(mentions(csv.output, "EXPECTED"));
}

TEST_CASE_METHOD(Lab, "a table of kinds is compared under each kind") {
  run("sate protocols/anb/rsa-transport.AnB --compromise each --format json >key.json");
  expect_exit(*this, "sate protocols/anb/rsa-transport.AnB --compromise each --expect - <key.json", 0);
  expect_text(expect_exit(*this, "sate protocols/anb/rsa-transport.AnB --expect key.json", 1).output,
              "the expected result is of --compromise each");
  Json key = Json::parse(read("key.json"));
  key["each"][1]["result"] = key["each"][0]["result"];
  write("key.json", key.dump());
  expect_text(
      expect_exit(*this, "sate protocols/anb/rsa-transport.AnB --compromise each --expect key.json", 1)
          .output,
      "under after, Key secret between A, B: attack, expected proved");
}

TEST_CASE_METHOD(Lab,
                 "the expected results may be saved as PowerShell and jq save them, or by release 0.1.0") {
  const Json key = Json::parse(run("sate leak.hlpsl --format json").output);
  write("list.json", Json::array({key}).dump(2));
  expect_exit(*this,
              "sed 's/$/\\r/' list.json | iconv -t UTF-16 >key.json; sate leak.hlpsl --expect key.json", 0);
  expect_exit(*this,
              "sate protocols/denning-sacco.hlpsl --expect protocols/../tests/app/samples/0.1.0/attack.json",
              0);
}

TEST_CASE_METHOD(Lab, "a file that holds no check is refused with its place, and is never overwritten") {
  run("sate safe.hlpsl --format json >key.json; sate compare rooms.sate --format json >rows.json");
  expect_refusal(*this, "sate safe.hlpsl --expect leak.hlpsl",
                 "leak.hlpsl:1:1: error: --expect needs the JSON");
  expect_refusal(*this, "sate safe.hlpsl --expect rows.json", "rows.json:1:1: error");
  expect_refusal(*this, "cat key.json key.json | head -c -9 >cut.json; sate safe.hlpsl --expect cut.json",
                 "cut.json:2:1");
  expect_refusal(*this, ": >empty.json; sate safe.hlpsl --expect empty.json", "has no verdict");
  expect_refusal(*this, "sate safe.hlpsl --expect missing.json", "missing.json: error: cannot read");
  expect_refusal(*this, "sate safe.hlpsl --expect key.json --format json -o key.json", "--expect names it");
}

}  // namespace sate::testing
