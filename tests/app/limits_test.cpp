// Time, memory and interrupts. The `timeout` around a run only keeps a failure from hanging the suite.
#include <unistd.h>

#include <csignal>

#include "api/sate.hpp"
#include "app/batch.hpp"
#include "app/process/supervisor.hpp"
#include "app/process/worker_process.hpp"
#include "command/rendering.hpp"
#include "host/cgroup.hpp"
#include "host/memory.hpp"
#include "host/system.hpp"
#include "sate/diagnostic.hpp"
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

TEST_CASE_METHOD(Inputs,
                 "a container's CPU quota is rounded up to whole cores, and bounds the default jobs") {
  run("mkdir -p proc/self sys/fs/cgroup/{a/b,'cpu,cpuacct'}");
  write("proc/self/cgroup", "0::/a/b\n");
  write("sys/fs/cgroup/a/b/cpu.max", "max 100000\n");
  CHECK_FALSE(cgroup_limit_cores(path("")));
  write("sys/fs/cgroup/a/cpu.max", "250000 100000\n");
  write("sys/fs/cgroup/cpu.max", "400000 100000\n");
  CHECK(cgroup_limit_cores(path("")) == 3U);
  write("proc/self/cgroup", "5:cpu,cpuacct:/docker/unseen\n4:cpuset:/\n");
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  CHECK_FALSE(cgroup_limit_cores(path("")));
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000\n");
  CHECK(cgroup_limit_cores(path("")) == 1U);

  CHECK(share_among_workers({.files = {"a", "b", "c"}}, 1).jobs == 1U);
  CHECK(share_among_workers({.files = {"a", "b", "c"}, .jobs = 3}, 1).jobs == 3U);
}

TEST_CASE_METHOD(Inputs, "with too few descriptors for all its jobs, a batch waits for a free worker") {
  for (const char* solver : {"", "--solver-command 'minisat -verb=0 {} /dev/stdout'"}) {
    const std::string script =
        formatted("ulimit -n 20; sate plan -j 30 {} {}", repeated("lamp.sas ", 30), solver);
    CHECK(expect_exit(*this, script, 0).output.ends_with("30 files: 30 plan\n"));
  }
}

TEST_CASE("workers share the default memory, and each gets all of --memory") {
  const Request many{.files = {"a", "b", "c", "d"}, .jobs = 8};
  CHECK(share_among_workers(many).jobs == 4U);
  CHECK(share_among_workers(many).limits.megabytes == default_megabytes(4));
  CHECK(4 * default_megabytes(4) <= default_megabytes(1));
  CHECK(share_among_workers({.files = many.files, .limits = {.megabytes = 100}}).limits.megabytes == 100);
}

TEST_CASE("the supervisor answers for a stage that never polls its budget") {
  const Outcome outcome = outcome_of(WorkerProcess([](const Listener& parent) {
    const Budget budget({.seconds = 0.01}, system_host);
    const Supervisor supervisor(budget, false, [&](const LimitReached& limit) {
      return static_cast<int>(parent.deliver({.exit = Exit::inconclusive, .output = limit.what()}));
    });
    sleep(60);
  }));
  CHECK(outcome.exit == Exit::inconclusive);
  expect_text(outcome.output, "time limit");
}

TEST_CASE(
    "when the supervisor cuts the rendering short, every verdict is reported, and the files are written") {
  const std::string model = R"(protocol p(I,R) {
    role I { fresh n: Nonce; send_!1(I,R,n); claim_first(I,Secret,n); }
    role R { fresh m: Nonce; send_!2(R,I,R,m); claim_second(R,Secret,m); } })";
  const Result result = check_source("two.spdl", model);
  const Request request{.format = Format::json, .svg_file = "chart", .report_file = "page"};
  const int stalled_part = GENERATE(1, 2);  // the JSON, or the pages
  const Outcome outcome = outcome_of(WorkerProcess([&](const Listener& parent) {
    const Source source("two.spdl", model);
    const Reporter reporter(request, source.name());
    int part = 0;
    render(request, source, reporter, {result}, 0, [&](const Fallback& fallback) {
      if (++part != stalled_part) return;
      const Budget budget({.seconds = 0.01}, system_host);
      const Supervisor supervisor(budget, false, [&](const LimitReached& limit) {
        return static_cast<int>(parent.deliver(fallback(limit)));
      });
      while (true) pause();
    });
  }));
  CHECK(outcome.exit == Exit::failure);
  const Json goals = Json::parse(outcome.output)["goals"];
  REQUIRE(goals.size() == 2);
  for (const Json& goal : goals) CHECK(goal["verdict"] == "attack");
  CHECK_FALSE(goals[0]["trace"].empty());
  CHECK(goals[1]["trace"].empty() == (stalled_part == 1));
  REQUIRE(outcome.files.size() == 2);
  expect_text(outcome.files[0].content, "two.spdl: attack");
  expect_text(outcome.files[1].content, "attack on 2 of 2 goals");
  expect_text(outcome.files[1].content, "only the first attack is shown");
}

TEST_CASE("a worker that dies is an internal error of its file alone") {
  CHECK_THROWS_AS(outcome_of(WorkerProcess([](const Listener&) { raise(SIGUSR1); })), InternalError);
  CHECK_THROWS_AS(outcome_of(WorkerProcess([](const Listener&) {})), InternalError);
}

#ifndef __SANITIZE_ADDRESS__  // its shadow memory fits under no such limit
TEST_CASE_METHOD(Inputs, "when the system refuses memory the answer is inconclusive") {
  const Json json = expect_json(*this, "ulimit -v 60000; yes 'role a' | head -c 200000000 | sate -", 3);
  CHECK(json["stopped"] == "memory");
  expect_text(
      expect_exit(*this, "ulimit -v 200000; sate translate pigeons.dimspec --to dimacs --steps 1000000", 3)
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
