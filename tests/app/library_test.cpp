// sate as a library, through its installed header.
#include <pthread.h>

#include <cmath>
#include <future>

#include "api/sate.hpp"
#include "tests/app/expect.hpp"

namespace sate::testing {
namespace {

// The verdict, or nothing if the model is refused.
std::optional<Verdict> verdict_on_stated_stack(const std::string& model) {
#ifdef __SANITIZE_ADDRESS__  // it puts a guard zone around each local variable
  constexpr std::size_t bytes = 8 * needed_stack_bytes;
#else
  constexpr std::size_t bytes = needed_stack_bytes;
#endif
  using Call = std::packaged_task<Verdict()>;
  Call call([&] { return check_source("deep", model, {.explain = true}).verdict; });
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  REQUIRE(pthread_attr_setstacksize(&attributes, bytes) == 0);
  const auto start = [](void* task) -> void* {
    (*static_cast<Call*>(task))();
    return nullptr;
  };
  pthread_t thread{};
  REQUIRE(pthread_create(&thread, &attributes, start, &call) == 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  try {
    return call.get_future().get();
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::string wrapped(std::size_t depth, std::string_view before, const std::string& core,
                    std::string_view after) {
  return repeated(before, depth) + core + repeated(after, depth);
}

}  // namespace

TEST_CASE_METHOD(Inputs, "the library gives a Result, throws for bad input and heeds its limits") {
  CHECK(check_source("m", read("leak.hlpsl")).verdict == Verdict::attack);
  CHECK(plan_source("m", read("lamp.sas")).length == 2U);
  CHECK(plan_source("m", read("pigeons.dimspec"), {}, {.seconds = 0.05}).stop == Stop::time);
  CHECK_THROWS_AS(check_source("m", "role"), InputError);
}

TEST_CASE_METHOD(Inputs, "the library refuses each number that the command line refuses") {
  const std::string nspk = file_text("protocols/anb/nspk.AnB");
  for (const auto& [options, message] :
       {std::pair<Options, const char*>{{.sessions = 0},
                                        "sessions takes a whole number from 1 to 10000, not 0"},
        {{.sessions = 10'001}, "sessions takes"},
        {{.runs = 0}, "runs takes"},
        {{.runs = 101}, "runs takes"},
        {{.loops = 0}, "loops takes"},
        {{.steps = 1'000'001}, "steps takes"},
        {{.term_depth = 501}, "term_depth takes"},
        {{.stride = 0}, "stride takes"},
        {{.jobs = 0}, "jobs takes"},
        {{.horizons = 0}, "horizons takes"},
        {{.gamma = 1}, "gamma takes"},
        {{.gamma = std::nan("")}, "gamma takes"}}) {
    CHECK_THROWS_AS(check_source("m", nspk, options), InputError);
    CHECK_THROWS_WITH(check_source("m", nspk, options), Catch::Matchers::StartsWith(message));
    CHECK_THROWS_WITH(plan_source("m", read("lamp.sas"), options), Catch::Matchers::StartsWith(message));
  }
  for (const double seconds : {-1.0, std::nan("")})
    CHECK_THROWS_AS(check_source("m", nspk, {}, {.seconds = seconds}), InputError);
  CHECK(check_source("m", nspk, {.sessions = 1}).verdict == Verdict::attack);
}

TEST_CASE(
    "the stack that the header states is enough to check the deepest terms, and to refuse deeper ones") {
  const auto [depth, verdict] = GENERATE(std::pair<std::size_t, std::optional<Verdict>>{490, Verdict::attack},
                                         std::pair<std::size_t, std::optional<Verdict>>{5000, std::nullopt});
  const std::string pairs = wrapped(depth, "(I,", "n", ")");
  for (const std::string& model :
       {formatted("Protocol: P Types: Agent A, B; Number N; Function h Knowledge: A: A, B, h; B: A, B, h\n"
                  "Actions: A -> B: N, {} Goals: N secret between A, B",
                  wrapped(depth, "h(", "N", ")")),
        formatted("protocol p(I,R) {{ role I {{ fresh n: Nonce; send_1(I,R,{0}); claim(I,Secret,n); }}\n"
                  "role R {{ var n: Nonce; recv_1(I,R,{0}); }} }}",
                  pairs),
        one_message(wrapped(depth, "A.", "S'", ""), wrapped(depth, "A.", "S'", ""))}) {
    CAPTURE(depth, model.substr(0, 20));
    CHECK(verdict_on_stated_stack(model) == verdict);
  }
}

TEST_CASE("that stack is enough for the longest process too") {
  CHECK(verdict_on_stated_stack(formatted("free c: channel. free s: bitstring [private]. query attacker(s).\n"
                                          "process !in(c, x: bitstring); {} out(c, s)",
                                          repeated("let y = x in if y = x then out(c, y); ", 660))) ==
        Verdict::attack);
}

}  // namespace sate::testing
