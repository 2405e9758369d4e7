// A report speaks of a model in the user's own words.
#include "tests/app/expect.hpp"
#include "tests/frontend/anb/story.hpp"

namespace sate::testing {

TEST_CASE_METHOD(
    Scratch, "an attack over a channel is shown with the user's arrows, and says what the channel lacks") {
  write("m.AnB", Story{"A *->* B: N", "N secret between A,B", "A: A,B; B: A,B"}.text());
  const std::string report = expect_exit(*this, "sate m.AnB --report m.html --svg m.svg", 1).output;
  expect_text(report, "1. a    *->* i : N\n  2. i(a) *->* b : N\n");
  expect_text(report, "hint: an authentic channel tells b who has sent a message, but not to whom");
  expect_text(read("m.html"), "put the name B in the message");
  expect_text(read("m.html"), "b receives message 1");
  expect_text(read("m.html"), "<code>(a *-&gt;* b: N)</code> put");
  for (const std::string& output : {report, read("m.html"), read("m.svg")})
    CHECK_FALSE((mentions(output, "ChCr") || mentions(output, "receive1")));
  CHECK(expect_json(*this, "sate m.AnB", 1)["goals"][0]["trace"][1]["messages"][0]["message"] ==
        "(a *->* b: N)");
}

TEST_CASE_METHOD(Scratch, "a replay to the right recipient gets no hint about the recipient's name") {
  write("m.AnB", Story{"A *-> B: B, N", "B authenticates A on N", "A: A,B; B: A,B"}.text());
  const std::string report = expect_exit(*this, "sate m.AnB", 1).output;
  expect_text(report, "i(a) *-> b    : b, N");
  CHECK_FALSE(mentions(report, "hint"));
}

TEST_CASE_METHOD(Scratch, "a pseudonym is shown in brackets") {
  write("m.AnB", Story{"[A] *->* B: N B *->* [A]: M", "M secret between B", "A: A,B; B: B"}.text());
  expect_text(expect_exit(*this, "sate simulate m.AnB", 0).output,
              "1. a -> b : ([a] *->* b: N)\n  2. b -> a : (b *->* [a]: M)\n");
  CHECK_FALSE(mentions(expect_exit(*this, "sate m.AnB", 1).output, "ChCr"));
}

TEST_CASE_METHOD(Scratch, "the honest run delivers each message once, even to a role that accepts anything") {
  write("m.AnB", Story{"A -> B: A, N B -> A: N, M A -> B: h(X)"}.text());
  expect_text(expect_exit(*this, "sate simulate m.AnB", 0).output,
              "run\n  1. a -> b : a, N\n  2. b -> a : N, M\n  3. a -> b : h(X)\n");
}

TEST_CASE_METHOD(Scratch, "an SPDL goal is shown with its claim, and keeps its name") {
  write("m.spdl",
        "protocol p(I,R) { role I { fresh n: Nonce; send_1(I,R,n);"
        "claim(I,Secret,n); claim_live(I,Alive,R); } }");
  const std::string report = expect_exit(*this, "sate m.spdl --report m.html", 1).output;
  expect_text(report, "ATTACK on p,I,I1 (Secret n); p,I,live (Alive R)\n");
  expect_text(report, "attack  p,I,live (Alive R)\n");
  expect_text(read("m.html"), "p,I,I1 (Secret n)");
  const Json goals = expect_json(*this, "sate m.spdl --goal p,I,I1", 1)["goals"];
  REQUIRE(goals.size() == 1);
  CHECK(goals[0]["name"] == "p,I,I1");
}

TEST_CASE_METHOD(Scratch, "the spacing in --goal counts only where it tells two goals apart") {
  write("m.AnB", Story{.goals = "N secret between A,B; N secret between B,A; N secret between B, A"}.text());
  for (const auto& [given, found] : {std::pair{"N  secret between A, B", "N secret between A,B"},
                                     {"N secret between B, A", "N secret between B, A"}}) {
    const Json goals = expect_json(*this, formatted("sate m.AnB --goal '{}'", given), 1)["goals"];
    REQUIRE(goals.size() == 1);
    CHECK(goals[0]["name"] == found);
  }
  expect_refusal(*this, "sate m.AnB --goal 'N secret between A'", "there is no goal");
}

}  // namespace sate::testing
