#include "engine/portfolio/check.hpp"
#include "sate/budget.hpp"
#include "tests/frontend/hlpsl/models.hpp"
#include "tests/support/catch.hpp"

namespace sate::testing {
namespace {

// Also checks that the model's IF has the same verdict.
bool is_attacked(const std::string& text, const Options& options = {}) {
  const Protocol protocol = hlpsl(text);
  const Verdict verdict = verdict_of(protocol, options);
  CHECK(verdict != Verdict::inconclusive);
  CHECK(verdict_of(avispa_if(as_if(protocol)), options) == verdict);
  return verdict == Verdict::attack;
}

const char* const leak = "Snd(t) /\\ secret(t, s, {A})";

// A role that leaks the secret, composed with one that finishes only if it can receive `awaited`.
std::string in_sequence(const std::string& composition, const std::string& awaited,
                        const std::string& accept = "") {
  return Sketch{
      .actions = leak,
      .composition = composition,
      .roles = "role first(A: agent, C: channel(dy)) played_by A def= local State: nat init State := 0 " +
               accept + " transition 1. State = 0 /\\ C(start) =|> State' := 1 2. State = 1 /\\ C(" +
               awaited + ") =|> State' := 2 end role"}
      .text();
}

}  // namespace

TEST_CASE("each shipped model has the verdict that it states, in HLPSL and in IF") {
  REQUIRE(shipped_models().size() >= 12);
  for (const std::string& path : shipped_models()) {
    INFO(path);
    const std::string text = file_text(path);
    Options options;
    options.untyped = mentions(text, "\n% options: --untyped\n");
    CHECK(text.starts_with(is_attacked(text, options) ? "% verdict: attack\n" : "% verdict: no-attack\n"));
  }
}

TEST_CASE("an unset variable with an enumeration inside its type does not block the role") {
  CHECK(is_attacked(Sketch{.actions = leak, .locals = ", X: {t,u}.agent"}.text()));
  CHECK_FALSE(
      is_attacked(Sketch{.actions = leak, .locals = ", X: {t,u}.agent", .init = " /\\ X := k.a"}.text()));
}

TEST_CASE("the comments of the shipped models are right about their variants") {
  CHECK_FALSE(is_attacked(file_text("protocols/otway-rees.hlpsl")));
  CHECK(is_attacked(replaced(file_text("protocols/cannot-run.hlpsl"), "{Sk'.Na}", "{Na.Sk'}")));
}

TEST_CASE("a role in a sequence starts when those before it have finished") {
  const std::string second = "r(a, b, k, p, h, S, R)";
  CHECK(is_attacked(in_sequence("first(a, S) ; " + second, "a")));
  CHECK_FALSE(is_attacked(in_sequence("first(a, S) ; " + second, "u")));
  CHECK(is_attacked(in_sequence("first(a, S) /\\ " + second, "u")));
  CHECK(is_attacked(in_sequence("first(a, S) ; " + second, "u", "accept State = 1")));
  CHECK(is_attacked(in_sequence("first(i, S) ; " + second, "u")));
  CHECK_FALSE(is_attacked(in_sequence("first(a, S) ; first(i, S) ; " + second, "u")));
  CHECK_FALSE(is_attacked(in_sequence("(first(a, S) /\\ first(carol, S)) ; " + second, "A")));
  CHECK(is_attacked(in_sequence("(first(a, S) /\\ first(b, S)) ; " + second, "A")));
}

TEST_CASE("a role that never gets its turn is told which role it waits for") {
  Budget budget;
  const Result result = check(hlpsl(in_sequence("first(a, S) ; r(a, b, k, p, h, S, R)", "u")), {}, budget);
  REQUIRE(result.dead_transitions.size() == 2);
  CHECK(result.dead_transitions[0].reason == "it is composed after role first, which never finishes");
}

TEST_CASE("a value of the wrong type blocks the role in a typed check only") {
  const Sketch sketch{.actions = "N' := H(A)",
                      .more = std::string("2. State = 1 /\\ Rcv(start) =|> State' := 2 /\\ ") + leak};
  CHECK_FALSE(is_attacked(sketch.text()));
  Options untyped;
  untyped.untyped = true;
  CHECK(is_attacked(sketch.text(), untyped));
}

TEST_CASE("a secret may be shared by a set variable") {
  const auto with_sharers = [](const std::string& agents) {
    return Sketch{.actions = "Snd(t) /\\ secret(t, s, Club)",
                  .locals = ", Club: agent set",
                  .init = " /\\ Club := " + agents}
        .text();
  };
  CHECK(is_attacked(with_sharers("{A, B}")));
  CHECK_FALSE(is_attacked(with_sharers("{A, i}")));
}

TEST_CASE("a set literal in a message shows its elements, and as a secret is never known") {
  CHECK(is_attacked(Sketch{.actions = "Snd({t, u}) /\\ secret(t, s, {A})"}.text()));
  CHECK_FALSE(is_attacked(Sketch{.actions = "Snd(t.u) /\\ secret({t, u}, s, {A})"}.text()));
}

TEST_CASE("a variable of an enumeration takes only the listed constants") {
  const auto receiving = [](const std::string& listed) {
    return Sketch{.conditions = "Rcv(E')", .actions = leak, .locals = ", E: " + listed}.text();
  };
  CHECK(is_attacked(receiving("{u, b}")));
  CHECK_FALSE(is_attacked(receiving("{u, k}")));
}

TEST_CASE("a fact of the user's own predicate serves one test") {
  const auto with_init = [](const std::string& facts) {
    return Sketch{.conditions = "token(N')",
                  .init = facts,
                  .more = std::string("2. State = 1 /\\ token(N') =|> State' := 2 /\\ ") + leak}
        .text();
  };
  CHECK_FALSE(is_attacked(with_init(" /\\ token(t)")));
  CHECK(is_attacked(with_init(" /\\ token(t) /\\ token(u)")));
}

}  // namespace sate::testing
