#include <algorithm>

#include "engine/portfolio/check.hpp"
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
  CHECK(first.awaited == "{B.N'}_K");
  CHECK(first.nearest == "{A.N'}_K");
  CHECK(first.difference ==
        "it expects B, which is b, where alice.1 (line 2) has A, which is a; both are arguments in the "
        "composition");
  CHECK_FALSE(result.dead_transitions[1].first);
  CHECK(result.dead_transitions[1].cause == first.place);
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
  CHECK(mentions(result.dead_transitions[0].reason, "it tests State = 7, but State is 0"));
}

TEST_CASE("a test that fails is named as it is written") {
  const auto [tests, words] = GENERATE(table<std::string, std::string>(
      {{"in(N', Seen)", "it tests in(N', Seen), but nothing ever puts such an element into Seen"},
       {"in(g, Seen)", "it tests in(g, Seen), but nothing ever puts g into Seen"},
       {"M = H(N')", "it tests M = H(N'), but M is unset"},
       {"A = B", "it tests A = B, but A is a and B is b"},
       {"A = b", "it tests A = b, but A is a"},
       {"A /= a", "it tests that A differs from a, but both are a"}}));
  const Result result =
      checked(two_roles(sends_nonce, R"(1. State = 0 /\ RCV({A.N'}_K) /\ )" + tests + " =|> State' := 1"));
  REQUIRE(result.dead_transitions.size() == 1);
  CHECK(result.dead_transitions[0].reason == words);
}

TEST_CASE("a role that waits for a stuck one is not blamed on its own message") {
  const Result result =
      checked(two_roles(std::string(sends_nonce) + R"(
      2. State = 1 /\ RCV({B.N}_K) =|> State' := 2)",
                        R"(1. State = 0 /\ RCV({A.N'}_K) /\ in(g, Seen) =|> State' := 1 /\ SND({B.N'}_K))"));
  REQUIRE(result.dead_transitions.size() == 2);
  CHECK(result.dead_transitions[0].difference == "bob.1 (line 6) would send it, but never fires");
  CHECK(result.dead_transitions[0].cause == result.dead_transitions[1].place);
  CHECK(result.dead_transitions[1].cause.line == 0);
}

TEST_CASE("of two roles that wait for each other, the first is the cause") {
  const Result result = checked(two_roles(R"(1. State = 0 /\ RCV({c}_K) =|> State' := 1 /\ SND({d}_K))",
                                          R"(1. State = 0 /\ RCV({d}_K) =|> State' := 1 /\ SND({c}_K))"));
  REQUIRE(result.dead_transitions.size() == 2);
  CHECK(result.dead_transitions[0].cause.line == 0);
  CHECK(mentions(result.dead_transitions[0].difference, "waiting for this role in turn"));
  CHECK(result.dead_transitions[1].cause == result.dead_transitions[0].place);
}

TEST_CASE("lists that differ in length are told apart by what one has beyond the other") {
  const Result result =
      checked(two_roles(sends_nonce, R"(1. State = 0 /\ RCV({A.N'.B.c}_K) =|> State' := 1)"));
  const DeadTransition& dead = result.dead_transitions.at(0);
  CHECK(dead.awaited.substr(dead.awaited_part.offset, dead.awaited_part.length) == "B.c");
  CHECK(dead.nearest_part.length == 0);
  CHECK(dead.difference == "it expects 4 parts where alice.1 (line 2) has 2");
}

TEST_CASE("a sum of two unknowns gets a warning, and a sum of one does not") {
  const auto warns = [](const std::string& message) {
    const Result result =
        checked(two_roles(sends_nonce, R"(1. State = 0 /\ RCV()" + message + ") =|> State' := 1"));
    return std::ranges::count(result.warnings, "undetermined-value", &Diagnostic::code) == 1;
  };
  CHECK(warns("xor(N',M')"));
  CHECK_FALSE(warns("xor(N',K)"));
  CHECK_FALSE(warns("xor(N',M').H(M')"));
}

TEST_CASE("a role that only the intruder can serve gets a warning") {
  const auto warning_for = [](std::string_view bob) {
    const Result result = checked(two_roles(sends_nonce, bob));
    CHECK(result.dead_transitions.empty());
    const auto found = std::ranges::find(result.warnings, "needs-intruder", &Diagnostic::code);
    return found == result.warnings.end() ? std::string() : found->hint;
  };
  CHECK(mentions(warning_for(R"(1. State = 0 /\ RCV(B.{A.N'}_K) =|> State' := 1)"),
                 "it expects B.{A.N'}_K where alice.1"));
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
