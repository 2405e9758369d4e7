// --watch in a pseudo-terminal and in headless Chromium. watching.py does the saving and the looking.
#include <csignal>
#include <sstream>

#include "frontend/text.hpp"
#include "tests/app/expect.hpp"

namespace sate::testing {
namespace {

Json watched(const Scratch& folder, std::string_view scenario) {
  return Json::parse(
      expect_exit(folder, formatted("python3 protocols/../tests/app/watching.py {}", scenario), 0).output);
}

}  // namespace

TEST_CASE_METHOD(Inputs, "--watch redraws the screen however the file is saved, and outlasts errors") {
  const Json seen = watched(*this, "saving");
  const std::vector<std::string> starts{
      "model.hlpsl: ATTACK", "model.hlpsl: no attack",     "model.hlpsl:1:",        "model.hlpsl: no attack",
      "model.hlpsl: ATTACK", "model.hlpsl: error: cannot", "model.hlpsl: no attack"};
  REQUIRE(seen["screens"].size() == starts.size());
  for (std::size_t number = 0; number < starts.size(); ++number)
    CHECK(seen["screens"][number].get<std::string>().substr(0, starts[number].size()) == starts[number]);
  CHECK(seen["signal"] == SIGINT);
}

TEST_CASE_METHOD(Inputs, "--watch sees a change to an included file") {
  const Json screens = watched(*this, "including");
  expect_text(screens[0], "model.spdl: no attack");
  expect_text(screens[1], "model.spdl: ATTACK");
}

TEST_CASE_METHOD(Inputs, "--watch starts anew if an included file is saved during the first check") {
  expect_text(watched(*this, "saving_early"), "model.spdl: ATTACK");
}

TEST_CASE_METHOD(Inputs, "--watch does not write its page over an included file") {
  expect_text(watched(*this, "overwriting"), "cannot write keys.h: the model includes it");
  CHECK(read("keys.h") == "const key: Function;\n");
}

TEST_CASE_METHOD(Inputs, "a watched chart tells of an error, and the watch outlasts the chart's folder") {
  const Json seen = watched(*this, "charting");
  expect_text(seen["attack"], "<title>model.hlpsl: attack");
  expect_text(seen["error"], "<title>model.hlpsl: error: line 1");
  CHECK_FALSE(mentions(seen["error"].get<std::string>(), "secrecy_of_sec"));
  expect_text(seen["screen"], "model.hlpsl: no attack");
  expect_text(seen["screen"], "cannot write out/chart.svg: No such file");
  expect_text(seen["page"], "model.hlpsl: no attack");
  CHECK(seen["again"] == seen["attack"]);
}

TEST_CASE_METHOD(Inputs, "a report fills a narrow terminal, and no more") {
  std::istringstream screen(watched(*this, "narrow").get<std::string>());
  std::size_t widest = 0;
  for (std::string line; std::getline(screen, line);) widest = std::max(widest, characters_in(line));
  CHECK(widest <= 50);
  CHECK(widest > 45);
}

TEST_CASE_METHOD(Inputs, "an open page follows the watch through an error, and is a plain page afterwards") {
  const Json seen = watched(*this, "following");
  CHECK(seen[0] == "attack on 1 of 1 goal");
  CHECK(seen[1] == "error");
  expect_text(seen[2], "1 | role <b>oops(");
  expect_text(seen[3], "no attack");
  CHECK(seen[4] == seen[3]);
  CHECK_FALSE(mentions(read("page.html"), "frame-src"));
}

TEST_CASE_METHOD(Inputs, "--watch refuses what cannot be watched") {
  expect_refusal(*this, "sate --watch leak.hlpsl safe.hlpsl", "--watch takes one file");
  expect_refusal(*this, "sate --watch -", "--watch takes one file");
  expect_refusal(*this, "sate --watch leak.hlpsl -o out", "takes no --output");
}

}  // namespace sate::testing
