#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "engine/portfolio/check.hpp"
#include "engine/portfolio/scopes.hpp"
#include "sate/format.hpp"
#include "tests/engine/causal/models.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/statistic.hpp"
#include "tests/support/text.hpp"

namespace sate::testing {
namespace {

constexpr std::string_view sends_secret_twice_wrapped =
    R"(1. State = 0 /\ RCV(start) =|> State' := 1 /\ S' := new() /\ secret(S', sec, {A,B}) /\ SND({{S'}_K}_K))";
constexpr std::string_view unwraps_for_ever = R"(1. State = 0 /\ RCV({X'}_K) =|> State' := 0 /\ SND(X'))";

std::vector<Verdict> verdicts(const Result& result) {
  std::vector<Verdict> each;
  each.reserve(result.goals.size());
  for (const GoalResult& goal : result.goals) each.push_back(goal.verdict);
  return each;
}

bool has_caveat(const Result& result, std::string_view words) {
  return std::ranges::any_of(result.caveats,
                             [&](const std::string& caveat) { return mentions(caveat, words); });
}

}  // namespace

TEST_CASE("each goal of Needham-Schroeder has its own verdict, whatever the solver and the reductions") {
  Options options;
  options.solver = GENERATE(SolverKind::cadical, SolverKind::minisat);
  options.turn_off(GENERATE(Reduction::layers, Reduction::approximation, Reduction::symmetry,
                            Reduction::forwarding, Reduction::small_first));
  options.sessions = 9;
  const Result result = checked(library_model("nspk"), options);
  CHECK(verdicts(result) ==
        std::vector{Verdict::no_attack, Verdict::attack, Verdict::no_attack, Verdict::attack});
  CHECK(result.replayed);
  CHECK(result.length == 3U);
  CHECK(result.dead_transitions.empty());
}

TEST_CASE("Lowe's fix is exhaustively safe in forty sessions") {
  const Result result = checked(library_model("nsl"), {.sessions = 40});
  CHECK(result.verdict == Verdict::no_attack);
  CHECK(result.exhaustive);
  CHECK(result.caveats.empty());
}

TEST_CASE("a goal is selected by its name or its label") {
  CHECK(verdicts(checked(library_model("nspk"), {.goals = {"secrecy_of_na"}})) ==
        std::vector{Verdict::no_attack});
  CHECK(verdicts(checked(library_model("nspk"), {.goals = {"nb"}})) == std::vector{Verdict::attack});
  CHECK(verdicts(checked(library_model("nspk"), {.encoding = Encoding::exists, .goals = {"nb"}})) ==
        std::vector{Verdict::attack});
  CHECK_THROWS_AS(checked(library_model("nspk"), {.goals = {"nc"}}), InputError);
}

TEST_CASE("a loop that the bound cuts off is not exhaustive") {
  const std::string model = two_roles(sends_secret_twice_wrapped, unwraps_for_ever);
  const Result once = checked(model, {.loops = 1});
  CHECK(once.verdict == Verdict::no_attack);
  CHECK_FALSE(once.exhaustive);
  CHECK(has_caveat(once, "loop bound of 1"));
  CHECK(checked(model, {.loops = 2}).verdict == Verdict::attack);
}

TEST_CASE("a loop that cannot get to its bound is exhaustive") {
  const Result result =
      checked(two_roles(R"(1. State = 0 /\ RCV(start) =|> State' := 1 /\ SND({c}_K))",
                        R"(1. State = 0 /\ RCV({N'}_K) /\ not(in(N', Seen)) =|> Seen' := cons(N', Seen))"));
  CHECK(result.verdict == Verdict::no_attack);
  CHECK(result.exhaustive);
}

TEST_CASE("xor is exhaustive over atoms, but not over message variables") {
  constexpr std::string_view masks =
      R"(1. State = 0 /\ RCV(start) =|> State' := 1 /\ S' := new() /\ secret(S', sec, {A,B}) /\ SND(xor(S', H(K))))";
  CHECK(checked(two_roles(masks, R"(1. State = 0 /\ RCV(xor(N', H(K))) =|> State' := 1 /\ SND(H(N')))"))
            .exhaustive);
  const Result general =
      checked(two_roles(masks, R"(1. State = 0 /\ RCV(xor(X', H(K))) =|> State' := 1 /\ SND(H(X')))"));
  CHECK(general.verdict == Verdict::no_attack);
  CHECK_FALSE(general.exhaustive);
  CHECK(has_caveat(general, "X may be any message and is under xor"));
}

TEST_CASE("a pad that two equal sessions share is not a one-time pad") {
  constexpr std::string_view masks =
      R"(1. State = 0 /\ RCV(start) =|> State' := 1 /\ S' := new() /\ SND(xor(S', H(K)))
         2. State = 1 /\ RCV(g) =|> State' := 2 /\ SND(S)
         3. State = 1 /\ RCV(a) =|> State' := 3 /\ secret(S, sec, {A,B}))";
  constexpr std::string_view idle = R"(1. State = 0 /\ RCV(start) =|> State' := 1)";
  CHECK(checked(two_roles(masks, idle, 1)).verdict == Verdict::no_attack);
  CHECK(checked(two_roles(masks, idle, 2)).verdict == Verdict::attack);
}

TEST_CASE("a factor that no chain of relays can cancel is not refuted chain by chain") {
  constexpr std::string_view relays = R"(1. State = 0 /\ RCV({X'}_K) =|> State' := 1 /\ SND({xor(X', g)}_K))";
  const auto awaiting = [&](std::string_view factor) {
    Options options;
    options.turn_off(Reduction::approximation);
    const std::string alice = replaced(R"(1. State = 0 /\ RCV(start) =|> State' := 1 /\ SND({c}_K)
        2. State = 1 /\ RCV({xor(c, ?)}_K) =|> State' := 2 /\ S' := new() /\ secret(S', sec, {A,B}) /\ SND(S'))",
                                       "?", factor);
    return checked(two_roles(alice, relays, 6), options);
  };
  CHECK(awaiting("g").verdict == Verdict::attack);
  const Result safe = awaiting("H(K)");
  CHECK(safe.verdict == Verdict::no_attack);
  CHECK(std::stoi(statistic_of(safe.statistics, "solver_calls")) < 300);
}

TEST_CASE("the intruder adds an exponent, but takes none away") {
  const auto verdict = [](std::string_view sent, std::string_view secret) {
    const std::string alice = formatted(
        R"(1. State = 0 /\ RCV(start) =|> State' := 1 /\ N' := new() /\ M' := new() /\ SND({}) /\ secret({}, sec, {{A,B}}))",
        sent, secret);
    return checked(two_roles(alice, R"(1. State = 0 /\ RCV(start) =|> State' := 1)")).verdict;
  };
  CHECK(verdict("exp(g, N').M'", "exp(exp(g, M'), N')") == Verdict::attack);
  CHECK(verdict("exp(exp(g, M'), N')", "exp(g, N')") == Verdict::no_attack);
}

TEST_CASE("a replay needs two instances of the same kind") {
  constexpr std::string_view offers =
      R"(1. State = 0 /\ RCV(start) =|> State' := 1 /\ N' := new() /\ witness(A, B, auth, N') /\ SND({N'}_K))";
  constexpr std::string_view accepts =
      R"(1. State = 0 /\ RCV({N'}_K) =|> State' := 1 /\ request(B, A, auth, N'))";
  CHECK(checked(two_roles(offers, accepts, 1)).verdict == Verdict::no_attack);
  const Result many = checked(two_roles(offers, accepts, 12));
  CHECK(many.verdict == Verdict::attack);
  CHECK(many.length == 3U);
}

TEST_CASE("variables that nothing determines can leak a secret") {
  const std::string bob = GENERATE(R"(1. State = 0 /\ RCV(xor(N', M')) =|> State' := 1 /\ SND(N'))",
                                   R"(1. State = 0 /\ RCV(xor(X', Y')) =|> State' := 1 /\ SND(X'))");
  CHECK(checked(two_roles(sends_secret_twice_wrapped, bob)).verdict == Verdict::attack);
}

TEST_CASE("an instance's id is no value for a variable that nothing determines") {
  const std::string model =
      two_roles(sends_secret_twice_wrapped,
                R"(1. State = 0 /\ RCV(xor(X', Y')) =|> State' := 1 /\ SND(X') /\ request(B, A, auth, Y'))");
  const Options options;
  Budget budget;
  causal::CheckContext context(protocol_of(model), options, budget);
  portfolio::Scopes scopes(context);
  const causal::CausalSearch& search = scopes.whole();
  REQUIRE_FALSE(search.scenario().ids.empty());
  for (const auto& [stand_in, id] : search.scenario().ids)
    CHECK_FALSE(contains(search.analysis().statics.atoms, stand_in));
}

TEST_CASE("untyped variables may overlap") {
  const std::string model =
      two_roles(R"(1. State = 0 /\ RCV(N') =|> State' := 1 /\ SND({N'.c}_K))",
                R"(1. State = 0 /\ RCV({g.M'}_K) /\ M' /= c =|> State' := 1 /\ request(B, A, auth, M'))");
  CHECK(checked(model).verdict == Verdict::no_attack);
  CHECK(checked(model, {.untyped = true}).verdict == Verdict::attack);
}

TEST_CASE("a spent budget gives inconclusive") {
  const Protocol protocol = protocol_of(library_model("nsl"));
  Budget budget;
  budget.cancel();
  const Result result = check(protocol, {}, budget);
  CHECK(result.verdict == Verdict::inconclusive);
  CHECK(result.stop == Stop::cancelled);
  CHECK_FALSE(result.exhaustive);
}

// The solver's verdicts stand until the pass with overlapping lists has had its say. Here a solver that gives
// up at its n-th call stands for a limit that is reached at any point of the check.
TEST_CASE("an untyped search that is cut short never says no attack") {
  const std::string model =
      two_roles(R"(1. State = 0 /\ RCV(N') =|> State' := 1 /\ SND({N'.c}_K))",
                R"(1. State = 0 /\ RCV({g.M'}_K) /\ M' /= c =|> State' := 1 /\ request(B, A, auth, M'))");
  const std::filesystem::path calls =
      std::filesystem::temp_directory_path() / ("sate-calls-" + std::to_string(getpid()));
  Verdict verdict = Verdict::inconclusive;
  int allowed = 0;
  for (; verdict == Verdict::inconclusive && allowed < 50; ++allowed) {
    std::filesystem::remove(calls);
    const std::string command = formatted(
        "echo >>{0}; if [ $(wc -l <{0}) -gt {1} ]; then echo s UNKNOWN; else minisat {{}} {0}.out "
        ">/dev/null; "
        "if [ $? = 10 ]; then echo s SATISFIABLE; echo v $(tail -1 {0}.out); else echo s UNSATISFIABLE; fi; "
        "fi",
        calls.string(), allowed);
    verdict = checked(model, {.solver_command = command, .goals = {"auth"}, .untyped = true}).verdict;
  }
  std::filesystem::remove(calls);
  std::filesystem::remove(calls.string() + ".out");
  CHECK(verdict == Verdict::attack);
  CHECK(allowed > 1);
}

}  // namespace sate::testing
