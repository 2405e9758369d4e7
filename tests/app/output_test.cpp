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
  // The input comes only when the line has been seen.
  expect_exit(*this,
              formatted("mkfifo slow; touch screen; {} >screen &\n"
                        "timeout 60 sh -c 'until grep -q reading screen; do sleep 0.05; done'\n"
                        "cat lamp.sas >slow; wait $!",
                        on_terminal("sate plan slow")),
              0);
  const std::string screen = read("screen");
  CHECK(screen.starts_with("\rreading, "));
  CHECK_FALSE(mentions(screen, ", 0 s"));
  expect_text(screen, " s\x1B[K\r\x1B[K; slow: ");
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

TEST_CASE_METHOD(Inputs, "an output is not given the name of a format that it does not have") {
  const std::vector<std::string> before = files();
  expect_refusal(*this, "sate leak.hlpsl --svg chart.pdf", "--svg writes SVG; name it .svg");
  expect_refusal(*this, "sate leak.hlpsl --svg chart.PNG", "chart.PNG would not be a .png file");
  expect_refusal(*this, "sate leak.hlpsl --report page.pdf", "--report writes HTML");
  expect_refusal(*this, "sate leak.hlpsl -o verdict.docx", "--output writes text");
  CHECK(files() == before);
  expect_exit(*this, "mkdir paper.pdf; sate leak.hlpsl --svg paper.pdf/chart --report page.htm -o v.1", 1);
}

}  // namespace sate::testing
