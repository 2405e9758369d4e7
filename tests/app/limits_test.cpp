// Time, memory and interrupts. The `timeout` around a run only keeps a failure from hanging the suite.
#include <unistd.h>

#include <csignal>

#include "app/batch.hpp"
#include "app/process/supervisor.hpp"
#include "app/process/worker_process.hpp"
#include "sate/diagnostic.hpp"
#include "sate/memory.hpp"
#include "tests/app/expect.hpp"

namespace sate::testing {
namespace {

Outcome outcome_of(WorkerProcess worker) {
  while (!worker.receive()) continue;
  return worker.finish();
}

// Signals once the program has opened its input, by which time it has set its handlers.
std::string interrupted(std::string_view signal, std::string_view more_files) {
  return formatted(
      "mkfifo slow; timeout -s KILL 60 sate plan --format json -j1 slow {} & "
      "cat pigeons.dimspec >slow; kill -{} $!; wait $!",
      more_files, signal);
}

}  // namespace

TEST_CASE_METHOD(Inputs, "a time limit ends the solver with inconclusive") {
  const std::string solver = GENERATE("cadical", "minisat");
  const Json json =
      expect_json(*this, "timeout -s KILL 60 sate plan pigeons.dimspec --timeout 0.1 --solver " + solver, 3);
  CHECK(json["verdict"] == "inconclusive");
  CHECK(json["stopped"] == "time");
  CHECK(json["exhaustive"] == false);
}

TEST_CASE_METHOD(Inputs, "a time limit ends the wait for input") {
  const Ran ran =
      expect_exit(*this, "mkfifo slow; timeout -s KILL 60 sate slow --timeout 0.05 --format avispa", 3);
  CHECK(ran.output.starts_with("SUMMARY\n  INCONCLUSIVE\n\nDETAILS\n  TIME_OUT\n"));
  expect_text(expect_exit(*this, "sate translate slow --to if --timeout 0.05 -o never", 3).errors,
              "time limit");
  CHECK(run("test -e never").exit == 1);
}

TEST_CASE_METHOD(Inputs, "a memory limit ends the run with inconclusive") {
  CHECK(expect_json(*this, "timeout -s KILL 60 sate plan pigeons.dimspec --memory 1", 3)["stopped"] ==
        "memory");
}

TEST_CASE_METHOD(Inputs, "Ctrl-C and SIGTERM end the solver with inconclusive") {
  const auto [signal, exit] = GENERATE(std::pair{"INT", 130}, std::pair{"TERM", 3});
  const Ran ran = expect_exit(*this, interrupted(signal, ""), exit);
  CHECK(Json::parse(ran.output)["stopped"] == "interrupt");
}

TEST_CASE_METHOD(Inputs, "after Ctrl-C the files that were not begun are inconclusive") {
  const Ran ran = expect_exit(*this, interrupted("INT", "lamp.sas"), 130);
  CHECK(Json::parse(ran.output.substr(ran.output.find('\n')))["stopped"] == "interrupt");
}

TEST_CASE_METHOD(Inputs, "a container's memory limit is the tightest along its control group's path") {
  CHECK_FALSE(cgroup_limit_bytes(path("")));
  run("mkdir -p proc/self sys/fs/cgroup/{a/b,memory}");
  write("proc/self/cgroup", "0::/a/b\n");
  write("sys/fs/cgroup/a/b/memory.max", "max\n");
  CHECK_FALSE(cgroup_limit_bytes(path("")));
  write("sys/fs/cgroup/a/memory.max", "5000\n");
  write("sys/fs/cgroup/memory.max", "7000\n");
  CHECK(cgroup_limit_bytes(path("")) == 5000U);
  write("proc/self/cgroup", "5:cpu,cpuacct:/a\n4:memory:/docker/unseen\n");
  write("sys/fs/cgroup/memory/memory.limit_in_bytes", "3000\n");
  CHECK(cgroup_limit_bytes(path("")) == 3000U);
}

TEST_CASE("workers share the default memory, and each gets all of --memory") {
  const Request many{.files = {"a", "b", "c", "d"}, .jobs = 8};
  CHECK(share_among_workers(many).jobs == 4U);
  CHECK(share_among_workers(many).limits.megabytes == default_megabytes(4));
  CHECK(4 * default_megabytes(4) <= default_megabytes(1));
  CHECK(share_among_workers({.files = many.files, .limits = {.megabytes = 100}}).limits.megabytes == 100);
}

TEST_CASE("the supervisor answers for a stage that never polls its budget") {
  const Outcome outcome = outcome_of(WorkerProcess([](const WorkerProcess::Send& send) {
    const Budget budget({.seconds = 0.01});
    const Supervisor supervisor(budget, false, [&](const LimitReached& limit) {
      return static_cast<int>(send({.exit = Exit::inconclusive, .output = limit.what()}));
    });
    sleep(60);
  }));
  CHECK(outcome.exit == Exit::inconclusive);
  expect_text(outcome.output, "time limit");
}

TEST_CASE("a worker that dies is an internal error of its file alone") {
  CHECK_THROWS_AS(outcome_of(WorkerProcess([](const WorkerProcess::Send&) { raise(SIGUSR1); })),
                  InternalError);
  CHECK_THROWS_AS(outcome_of(WorkerProcess([](const WorkerProcess::Send&) {})), InternalError);
}

#ifndef __SANITIZE_ADDRESS__  // its shadow memory fits under no such limit
TEST_CASE_METHOD(Inputs, "when the system refuses memory the answer is inconclusive") {
  const Json json = expect_json(*this, "ulimit -v 60000; yes 'role a' | head -c 200000000 | sate -", 3);
  CHECK(json["stopped"] == "memory");
  expect_text(
      expect_exit(*this,
                  "ulimit -v 200000; sate translate pigeons.dimspec --to dimacs --steps 1000000 --timeout 20",
                  3)
          .errors,
      "memory");
}

TEST_CASE_METHOD(Inputs, "under any limit on address space the answer is right or inconclusive") {
  for (int megabytes = 12; megabytes <= 40; megabytes += 2) {
    const Ran ran = run(formatted("ulimit -v {}; sate protocols/nspk.hlpsl", megabytes * 1024));
    INFO(megabytes << " MB: " << ran.output << ran.errors);
    CHECK((ran.exit == 1 || ran.exit == 3));
  }
}
#endif

}  // namespace sate::testing
