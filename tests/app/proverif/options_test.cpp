// ProVerif's models on the command line.
#include <filesystem>

#include "tests/app/expect.hpp"

namespace sate::testing {
namespace {

struct WithLibraries : Scratch {
  WithLibraries() {
    run("mkdir models");
    write("names.pvl", "free c: channel. free s: bitstring [private].");
    write("leak.pvl", "let Leak = out(c, s).");
    write("models/m.pv", "query attacker(s). process Leak");
  }
};

TEST_CASE_METHOD(WithLibraries,
                 "--lib reads files from the current folder in order, with or without their extension") {
  expect_exit(*this, "sate --lib names --lib leak.pvl models/m.pv", 1);
  expect_exit(*this, "cd models; sate --lib ../names --lib ../leak - <m.pv", 1);
  expect_refusal(*this, "sate --lib leak --lib names models/m.pv", "in leak.pvl:1:16: 'c' is not declared");
  expect_refusal(*this, "sate --lib none models/m.pv", "cannot read the library 'none.pvl'");
}

TEST_CASE_METHOD(WithLibraries, "no output replaces a library, not even the report of an error") {
  for (const char* const arguments :
       {"--lib names --lib leak models/m.pv", "--lib none --lib leak models/m.pv", "--lib leak missing.pv",
        "--lib leak models/m.pv models/m.pv"}) {
    expect_text(expect_exit(*this, formatted("sate {} --format json -o leak.pvl", arguments), 2).errors,
                "cannot write leak.pvl");
    CHECK(read("leak.pvl") == "let Leak = out(c, s).");
  }
}

TEST_CASE_METHOD(Scratch,
                 "options that a ProVerif file decides for itself are refused, and --lib elsewhere") {
  for (const char* const option :
       {"--untyped", "--weak secretOfA", "--compromise after", "--insiders", "--intruder-keys"})
    expect_refusal(*this, formatted("sate {} protocols/proverif/nsl.pv", option),
                   "does not apply to ProVerif");
  expect_refusal(*this, "sate --compromise each protocols/proverif/nsl.pv", "it is for HLPSL, AnB and SPDL");
  expect_refusal(*this, "sate --lib names protocols/spdl/nsl.spdl", "--lib does not apply to SPDL");
}

TEST_CASE_METHOD(Scratch, "--goal takes a number in every language") {
  for (const char* const file : {"proverif/nspk.pv", "anb/nspk.AnB", "nspk.hlpsl"}) {
    const auto goals = [&](std::string_view options) {
      return Json::parse(run(formatted("sate protocols/{} --format json {}", file, options)).output)
          .at("goals");
    };
    const Json second = goals("--goal 2");
    REQUIRE(second.size() == 1);
    CHECK(second[0]["name"] == goals("")[1]["name"]);
    expect_refusal(*this, formatted("sate protocols/{} --goal 9", file), "there is no goal '9'");
  }
}

TEST_CASE_METHOD(Scratch, "each shipped ProVerif model has the verdict on its first line") {
  for (const auto& entry : std::filesystem::directory_iterator("protocols/proverif")) {
    const std::string path = entry.path().string();
    const Json result = Json::parse(run(formatted("sate {} --format json", path)).output);
    INFO(path);
    CHECK(
        file_text(path).starts_with(formatted("(* verdict: {} *)\n", result["verdict"].get<std::string>())));
  }
  write("early.pv", replaced(file_text("protocols/proverif/signed-dh.pv"), "| phase 1;", "|"));
  expect_exit(*this, "sate early.pv", 1);
}

}  // namespace
}  // namespace sate::testing
