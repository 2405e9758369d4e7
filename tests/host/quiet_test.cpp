// What a call of the library asks of the operating system. This program defines the C library's entry points
// for threads, processes and files itself, so every use of them is counted, also one by the C++ library.
#include <dlfcn.h>

#include <atomic>
#include <string>

#include "api/commands.hpp"
#include "api/sate.hpp"
#include "host/memory.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"
#include "tests/support/text.hpp"

namespace sate::testing {
namespace {

std::atomic<int> threads, processes, files;

template <class Answer, class... Arguments>
Answer counted_call(std::atomic<int>& count, const char* name, Arguments... arguments) {
  ++count;
  return reinterpret_cast<Answer (*)(Arguments...)>(dlsym(RTLD_NEXT, name))(arguments...);
}

// Each has a name of its own, and the C library's as a label, so that it need not match the headers.
#define COUNT(count, Answer, name, parameters, ...)                                      \
  extern "C" Answer counted_##name parameters __asm__(#name);                            \
  extern "C" Answer counted_##name parameters { /* NOLINT(bugprone-macro-parentheses) */ \
    return counted_call<Answer>(count, #name, __VA_ARGS__);                              \
  }

}  // namespace

COUNT(threads, int, pthread_create, (void* a, void* b, void* c, void* d), a, b, c, d)
COUNT(processes, int, posix_spawn, (void* a, void* b, void* c, void* d, void* e, void* f), a, b, c, d, e, f)
COUNT(files, int, open, (const char* path, int flags, int mode), path, flags, mode)
COUNT(files, void*, fopen, (const char* path, const char* mode), path, mode)
COUNT(files, void*, fopen64, (const char* path, const char* mode), path, mode)

namespace {

template <class Call>
std::string used_by(const Call& call) {
  threads = processes = files = 0;
  call();
  return std::string(threads > 0 ? "t" : "-") + (processes > 0 ? "p" : "-") + (files > 0 ? "f" : "-");
}

const char* const nspk = "protocols/nspk.hlpsl";

}  // namespace

TEST_CASE("with default options and limits, a call starts no thread or process and opens no file") {
  for (const std::string name : {"nspk.hlpsl", "nsl.hlpsl", "anb/nspk.AnB", "anb/nsl.AnB", "spdl/nspk.spdl",
                                 "aviss/nspk.if", "sate/nsl.sate"}) {
    CAPTURE(name);
    const std::string text = file_text("protocols/" + name);
    CHECK(used_by([&] { check_source(name, text); }) == "---");
  }
  const std::string task = file_text("tests/app/samples/0.1.0/denning-sacco.dimspec");
  CHECK(used_by([&] { plan_source("task", task); }) == "---");
}

TEST_CASE("a call uses the system when its limits or options ask for that") {
  const std::string text = file_text(nspk);
  const Scratch scratch;
  const std::atomic<bool> interrupt = false;
  for (const Limits& limits : {Limits{.seconds = 600}, {.megabytes = 100'000}, {.interrupt = &interrupt}})
    CHECK(used_by([&] { check_source(nspk, text, {}, limits); }).starts_with("t-"));
  CHECK(used_by([&] { check_source(nspk, text, {.jobs = 2}); }) == "t-f");
  CHECK(used_by([&] { check_source(nspk, text, {.certificate = scratch.path("")}); }) == "t-f");
  CHECK_FALSE(scratch.files().empty());
  CHECK(used_by([&] { check_source(nspk, text, {.solver_command = "exit 124; :"}); }) == "tpf");
}

TEST_CASE("a bare host refuses the options that need a system") {
  const Source source(nspk, file_text(nspk));
  Options options =
      GENERATE(Options{.jobs = 2}, Options{.solver_command = "true"}, Options{.certificate = "proofs"});
  options.turn_off(Reduction::prover);
  Budget budget;
  CHECK_THROWS_WITH(check(source, options, budget), Catch::Matchers::EndsWith("which sate cannot use here"));
}

TEST_CASE("the quiet host sees memory that is taken after it was made, and not what was taken before") {
  const auto fill = [](std::size_t megabytes) {
    const std::string block(megabytes << 20U, 'x');
    REQUIRE(block.find('y') == std::string::npos);
  };
  fill(100);
  const QuietHost host;
#ifndef __SANITIZE_ADDRESS__  // it gives no freed memory back, so the peak goes on rising
  CHECK(host.used_bytes() == 0);
#endif
  fill(200);
  CHECK(host.used_bytes() > 200e6);
}

}  // namespace sate::testing
