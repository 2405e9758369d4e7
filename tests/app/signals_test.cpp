// Signals, from the user and from the system: how the run ends, and that nothing of it stays behind.
// The tests wait on named pipes. A `timeout` only keeps a failure from hanging the suite.
#include "tests/app/expect.hpp"

namespace sate::testing {
namespace {

// Starts the program on `files` with a solver that never answers, signals it once the solver runs, and prints
// its status. Every process of the run holds the pipe `alive`, so `cat` ends only when the last has gone.
std::string signalled(std::string_view signal, std::string_view files) {
  return formatted(R"(ulimit -c 0; mkdir tmp; mkfifo started alive
    timeout 60 cat alive & reader=$!
    TMPDIR=tmp env --default-signal sate plan -j1 --format json {} \
      --solver-command 'trap "" TERM; timeout 100 sh -c "echo >started; sleep 100"; #' >report 9>alive & program=$!
    timeout 60 cat started >/dev/null
    kill -{} $program; wait $program; echo $?
    wait $reader)",
                   files, signal);
}

}  // namespace

TEST_CASE_METHOD(Inputs, "after a signal the run reports, and leaves no solver, file or worker behind") {
  const auto [signal, status] = GENERATE(std::pair{"INT", 130}, std::pair{"TERM", 3}, std::pair{"HUP", 129},
                                         std::pair{"QUIT", 131}, std::pair{"KILL", 137});
  const char* files = GENERATE("lamp.sas", "lamp.sas bit.dimspec");
  CAPTURE(signal, files);
  CHECK(expect_exit(*this, signalled(signal, files), 0).output == formatted("{}\n", status));
  CHECK(run("ls -A tmp").output.empty());
  if (std::string_view(signal) != "KILL") expect_text(read("report"), R"("stopped":"interrupt")");
}

TEST_CASE_METHOD(Inputs, "Ctrl-C ends a shell's loop, and is no TIME_OUT in AVISPA's format") {
  write("loop", "for file in slow safe.hlpsl; do sate --format avispa $file; done");
  // The loop's shell may die before the program has written its report, so the test waits for that too.
  const Ran ran = expect_exit(*this,
                              "mkfifo slow report; timeout 60 cat report & reader=$!\n"
                              "set -m; env --default-signal bash loop >report & loop=$!; set +m\n"
                              "exec 9>slow; kill -INT -- -$loop; wait $loop; status=$?\n"
                              "wait $reader; exit $status",
                              130);
  CHECK(ran.output.starts_with("SUMMARY\n  INCONCLUSIVE\n\nDETAILS\n  UNDER_APPROXIMATION\n"));
  CHECK_FALSE(mentions(ran.output, "safe.hlpsl"));
}

TEST_CASE_METHOD(Inputs, "input that ends because Ctrl-C killed its writer is not taken for the whole file") {
  const Ran ran = expect_exit(*this,
                              "mkfifo slow; env --default-signal sate --format json slow & program=$!\n"
                              "exec 9>slow; head -c 40 leak.hlpsl >&9\n"
                              "kill -INT $program; exec 9>&-; wait $program",
                              130);
  expect_text(ran.output, R"("stopped":"interrupt")");
}

TEST_CASE_METHOD(Inputs, "under nohup a hangup does not end the run") {
  expect_exit(
      *this,
      "mkfifo slow; nohup sate slow & exec 9>slow; kill -HUP $!; cat leak.hlpsl >&9; exec 9>&-; wait $!", 1);
}

TEST_CASE_METHOD(Inputs, "exit codes are kept when the parent ignores SIGCHLD") {
  expect_exit(*this, "env --ignore-signal=CHLD sate leak.hlpsl safe.hlpsl", 1);
  expect_refusal(
      *this, "env --ignore-signal=CHLD sate leak.hlpsl --solver-command 'echo s UNSATISFIABLE; exit 10; #'",
      "disagrees with its exit status 10");
}

TEST_CASE_METHOD(Inputs, "a worker that the system kills makes its file inconclusive") {
  // The solver's parent is the worker.
  const Ran ran = expect_exit(
      *this, "sate plan --format json lamp.sas bit.dimspec --solver-command 'kill -KILL $PPID; #'", 3);
  CHECK(Json::parse(ran.output.substr(0, ran.output.find('\n')))["stopped"] == "memory");
}

}  // namespace sate::testing
