// Where the output goes: terminals, pipes, files and full disks.
#include "tests/app/expect.hpp"

namespace sate::testing {
namespace {

std::string on_terminal(std::string_view command) {
  return formatted("unset NO_COLOR; TERM=xterm script -qec '{}' /dev/null", command);
}

}  // namespace

TEST_CASE_METHOD(Inputs, "colour is for a terminal, unless NO_COLOR is set") {
  expect_text(expect_exit(*this, on_terminal("sate leak.hlpsl"), 1).output, "\x1B[1;31mATTACK\x1B[0m");
  for (const std::string& script : {std::string("sate leak.hlpsl"), on_terminal("NO_COLOR=1 sate leak.hlpsl"),
                                    on_terminal("sate leak.hlpsl -o report; cat report")}) {
    const std::string output = run(script).output;
    expect_text(output, "ATTACK");
    CHECK(output.find('\x1B') == std::string::npos);
  }
}

TEST_CASE_METHOD(Inputs,
                 "a terminal gets a progress line after a second, which is erased before the answer") {
  const Ran ran = expect_exit(*this, on_terminal("sate plan --timeout 1.6 pigeons.dimspec"), 3);
  expect_text(ran.output, ", 1 s\x1B[K");
  expect_text(ran.output, "\r\x1B[K; pigeons.dimspec");
}

TEST_CASE_METHOD(Inputs, "a closed pipe ends the run quietly") {
  const Ran ran =
      expect_exit(*this, "sate translate pigeons.dimspec --to dimspec | true; exit ${PIPESTATUS[0]}", 0);
  CHECK(ran.errors.empty());
}

TEST_CASE_METHOD(Inputs, "a full disk is an error") {
  expect_refusal(*this, "sate safe.hlpsl >/dev/full", "cannot write standard output: No space left");
  expect_refusal(*this, "sate safe.hlpsl leak.hlpsl >/dev/full",
                 "cannot write standard output: No space left");
}

TEST_CASE_METHOD(Inputs, "an output file that cannot be finished leaves the old one, and no draft") {
  write("out", "old");
  const std::vector<std::string> before = files();
  expect_refusal(*this, "ulimit -f 1; sate translate pigeons.dimspec --to dimspec -o out",
                 "cannot write out: File too large");
  expect_refusal(*this, "sate translate absent --to if -o out", "absent");
  CHECK(read("out") == "old");
  CHECK(files() == before);
}

TEST_CASE_METHOD(Inputs, "output never goes over the input, by whatever name") {
  const std::string original = read("leak.hlpsl");
  run("ln -s leak.hlpsl soft; ln leak.hlpsl hard");
  for (const char* name : {"leak.hlpsl", "./leak.hlpsl", "soft", "hard"})
    expect_refusal(*this, formatted("sate translate leak.hlpsl --to if -o {}", name), "it is the input");
  expect_refusal(*this, "sate - -o leak.hlpsl <leak.hlpsl", "it is the input");
  expect_refusal(*this, "sate leak.hlpsl --svg leak.hlpsl", "it is the input");
  expect_refusal(*this, "sate leak.hlpsl --svg page --report ./page", "it is named for two outputs");
  CHECK(read("leak.hlpsl") == original);
}

TEST_CASE_METHOD(Inputs,
                 "a chart and a report leave the terminal's text as it is, and say if they are missing") {
  CHECK(expect_exit(*this, "sate leak.hlpsl --svg chart --report page", 1).output ==
        run("sate leak.hlpsl").output);
  expect_text(read("chart"), "<svg");
  expect_text(read("page"), "<html");
  expect_refusal(*this, "sate absent --svg chart", "chart was not written");
}

TEST_CASE_METHOD(Inputs, "an output with nowhere to go is refused before the search") {
  expect_refusal(*this, "sate plan --timeout 20 pigeons.dimspec -o absent/plan",
                 "cannot write absent/plan: No such file");
  expect_refusal(*this, "sate plan --timeout 20 pigeons.dimspec -o .", "it is a directory");
}

TEST_CASE_METHOD(Inputs, "output goes through a link and into a pipe, and keeps a file's permissions") {
  expect_exit(*this, "touch real; chmod 640 real; ln -s real link; sate plan lamp.sas -o link", 0);
  expect_text(read("real"), "(plug lamp)");
  CHECK(run("stat -c %a real; readlink link").output == "640\nreal\n");
  expect_text(run("mkfifo pipe; cat pipe & sate plan lamp.sas -o pipe; wait").output, "(plug lamp)");
}

TEST_CASE_METHOD(Inputs, "no report, chart or verdict replaces a model that is not the input") {
  run("cp leak.hlpsl plain; iconv -f utf-8 -t utf-16 leak.hlpsl >wide; echo 'rol a' >typo.hlpsl; ln -s "
      "typo.hlpsl link");
  for (const char* model :
       {"leak.hlpsl", "plain", "wide", "typo.hlpsl", "link", "rooms.sate", "lamp.sas", "bit.dimspec"}) {
    const std::string original = read(model);
    for (const char* use : {"-o", "--svg", "--report", "translate --to if -o"})
      expect_refusal(*this, formatted("sate {} {} safe.hlpsl", use, model), "it is a model");
    CHECK(read(model) == original);
  }
  expect_refusal(*this, "sate -o *.hlpsl", "it is a model");
  expect_refusal(*this, "sate --certificate leak.hlpsl safe.hlpsl", "it is not a directory");
}

TEST_CASE_METHOD(Inputs, "an earlier report or translation is replaced") {
  run("cp safe.hlpsl role.hlpsl");
  for (const char* line :
       {"role.hlpsl -v -o out --svg chart --report page", "translate safe.hlpsl --to if -o out.if",
        "translate safe.hlpsl --to sate -o stage", "translate lamp.sas --to dimspec -o stage"})
    expect_exit(*this, formatted("sate {0} && sate {0}", line), 0);
}

}  // namespace sate::testing
