#include <algorithm>

#include "engine/causal/check.hpp"
#include "tests/engine/causal/models.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/text.hpp"

namespace sate::testing {
namespace {

constexpr std::string_view sends_nonce =
    R"(1. State = 0 /\ RCV(start) =|> State' := 1 /\ N' := new() /\ SND({A.N'}_K))";

}  // namespace

TEST_CASE("the first blocked transition is compared with the nearest message") {
  const Result result = checked(two_roles(sends_nonce, R"(1. State = 0 /\ RCV({B.N'}_K) =|> State' := 1
                                                          2. State = 1 /\ RCV(N) =|> State' := 2 /\ request(B, A, auth, N))"));
  CHECK(result.verdict == Verdict::no_attack);
  REQUIRE(result.dead_transitions.size() == 2);
  const DeadTransition& first = result.dead_transitions[0];
  CHECK(first.first);
  CHECK(first.place.line == 5);
  CHECK(first.awaited == "{b.N'}_k");
  CHECK(first.nearest == "{a.N}_k");
  CHECK(first.difference == "it expects b (agent) where alice.1 (line 2) has a (agent)");
  CHECK_FALSE(result.dead_transitions[1].first);
  CHECK_FALSE(result.goals[1].exercised);
}

TEST_CASE("a value of the wrong type blocks its role, unless the check is untyped") {
  const std::string model =
      two_roles(sends_nonce, R"(1. State = 0 /\ RCV({A.N'}_K) =|> State' := 1 /\ M' := H(N')
                                                      2. State = 1 /\ RCV(start) =|> State' := 2 /\ SND(M))");
  const Result typed = checked(model);
  REQUIRE(typed.dead_transitions.size() == 1);
  CHECK(mentions(typed.dead_transitions[0].reason, "M holds h(N), which is not of its type text"));
  CHECK(checked(model, {.untyped = true}).dead_transitions.empty());
}

TEST_CASE("a state that nothing leads to is named as the reason") {
  const Result result = checked(two_roles(sends_nonce, R"(1. State = 7 /\ RCV({A.N'}_K) =|> State' := 8)"));
  REQUIRE(result.dead_transitions.size() == 1);
  CHECK(mentions(result.dead_transitions[0].reason, "no transition of the role leads"));
}

TEST_CASE("a role that only the intruder can serve gets a warning") {
  const auto warning_for = [](std::string_view bob) {
    const Result result = checked(two_roles(sends_nonce, bob));
    CHECK(result.dead_transitions.empty());
    const auto found = std::ranges::find(result.warnings, "needs-intruder", &Diagnostic::code);
    return found == result.warnings.end() ? std::string() : found->hint;
  };
  CHECK(
      mentions(warning_for(R"(1. State = 0 /\ RCV(B.{A.N'}_K) =|> State' := 1)"), "it waits for b.{a.N'}_k"));
  CHECK(warning_for(R"(1. State = 0 /\ RCV({A.N'}_K) =|> State' := 1)").empty());
}

TEST_CASE("the warning about a repeated request does not depend on what has settled the goal") {
  const Protocol protocol = protocol_of(two_roles(
      R"(1. State = 0 /\ RCV(start) =|> State' := 1 /\ N' := new() /\ witness(A, B, auth, N') /\ SND({N'}_K))",
      R"(1. State = 0 /\ RCV({N'}_K) =|> request(B, A, auth, N'))"));
  Budget budget;
  const Result result = check(protocol, {.untyped = GENERATE(false, true)}, budget);
  CHECK(result.verdict == Verdict::no_attack);
  CHECK(std::ranges::count(result.warnings, "repeated-request", &Diagnostic::code) == 1);
}

TEST_CASE("a looping role that accepts one message twice gets a warning") {
  const auto warns = [](std::string_view bob) {
    const Result result = checked(two_roles(
        R"(1. State = 0 /\ RCV(start) =|> State' := 1 /\ N' := new() /\ witness(A, B, auth, N') /\ SND({N'}_K))",
        bob));
    CHECK(result.verdict == Verdict::no_attack);
    return std::ranges::count(result.warnings, "repeated-request", &Diagnostic::code) == 1;
  };
  CHECK(warns(R"(1. State = 0 /\ RCV({N'}_K) =|> request(B, A, auth, N'))"));
  CHECK_FALSE(warns(
      R"(1. State = 0 /\ RCV({N'}_K) /\ not(in(N', Seen)) =|> request(B, A, auth, N') /\ Seen' := cons(N', Seen))"));
}

TEST_CASE("the honest run of Needham-Schroeder has three messages and no intruder") {
  const Result result = checked(library_model("nspk"), {.explain = true});
  REQUIRE(result.honest_run);
  std::string arrows;
  for (const Step& step : result.honest_run->steps)
    for (const Arrow& arrow : step.arrows) arrows += arrow.from + arrow.to + ' ';
  CHECK(arrows == "ab ba ab ");
}

}  // namespace sate::testing
