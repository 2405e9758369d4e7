// --solver-command: how the command gets its formula, and what is made of its answer.
#include "tests/app/expect.hpp"

namespace sate::testing {
namespace {

// One command line for each engine. None can be answered without a solver.
constexpr std::array<const char*, 5> solver_uses{
    "sate protocols/nspk.hlpsl", "sate protocols/nspk.hlpsl --encoding forall", "sate rooms.sate",
    "sate plan -j2 lamp.sas", "sate plan bit.dimspec"};

}  // namespace

TEST_CASE_METHOD(Inputs, "a solver command that gives up ends the run as a limit does") {
  for (const char* use : solver_uses)
    for (const char* command : {"echo s UNKNOWN; true", "echo INDETERMINATE; exit 1; #", "exit 124; #"}) {
      const Json json =
          expect_json(*this, formatted("timeout -s KILL 60 {} --solver-command '{}'", use, command), 3);
      CHECK(json["verdict"] == "inconclusive");
      CHECK(json["stopped"] == "solver");
      CHECK(json["exhaustive"] == false);
    }
}

TEST_CASE_METHOD(Inputs, "an answer and an exit status that disagree are refused") {
  for (const char* use : {solver_uses.front(), solver_uses.back()})
    for (const char* command :
         {"echo s UNKNOWN; exit 20", "echo s UNKNOWN; exit 10", "echo s UNSATISFIABLE; exit 10",
          "echo s SATISFIABLE; exit 20", "echo v 1 0; exit 20", "echo s UNSATISFIABLE; exit 139"})
      expect_refusal(*this, formatted("{} --solver-command '{}; #'", use, command),
                     "disagrees with its exit status");
  expect_refusal(*this, "sate plan lamp.sas --solver-command 'echo s UNSATISFIABLE; echo v 1 0; #'",
                 "but gives a model");
}

TEST_CASE_METHOD(Inputs, "a real solver gets the formula, however {} is quoted") {
  const std::string command = GENERATE(
      "minisat -verb=0 {} /dev/stdout", "minisat -verb=0 '{}' /dev/stdout",
      R"(minisat -verb=0 "{}" /dev/stdout)", R"(minisat -verb=0 \{\} /dev/stdout)",
      "cat {} | minisat -verb=0 /dev/stdin /dev/stdout | cat", R"(sh -c 'minisat -verb=0 "{}" /dev/stdout')");
  write("command", command);
  const std::string setting = "mkdir -p 'a b'; export TMPDIR=\"$PWD/a b\"; sate";
  const std::string option = "--solver-command \"$(cat command)\"";
  CHECK(expect_json(*this, formatted("{} plan lamp.sas {}", setting, option), 0)["length"] == 2);
  CHECK(expect_json(*this, formatted("{} leak.hlpsl {}", setting, option), 1)["caveats"].empty());
  CHECK(run("ls -A 'a b'").output.empty());
}

TEST_CASE_METHOD(Inputs, "a solver command that cannot work is refused with the way to repair it") {
  expect_refusal(*this, "sate plan lamp.sas --solver-command minisat", "minisat -verb=0 {} /dev/stdout");
  expect_refusal(*this, "sate plan lamp.sas --solver-command 'minisat | tail -n 1'",
                 "unless {} marks its place");
  expect_refusal(*this, "sate plan lamp.sas --solver-command no-such-solver", "could not find or run");
}

TEST_CASE_METHOD(Inputs, "the report says when a verdict does not come from the solver command") {
  expect_text(expect_exit(*this, "sate protocols/sate/nsl.sate --solver-command false", 0).output,
              "--solver-command was not used");
  expect_text(expect_exit(*this, "sate plan lamp.sas --steps 1 --solver-command false", 1).output,
              "--solver-command was not used");
  expect_refusal(*this, "sate protocols/sate/nsl.sate --no-approximation --solver-command false",
                 "no answer");
}

}  // namespace sate::testing
