// What a report on an SPDL model says beside the verdicts: dead steps, unreached claims, and who is in a
// trace.

#include "engine/portfolio/check.hpp"
#include "frontend/spdl/read.hpp"
#include "sate/format.hpp"
#include "tests/frontend/spdl/models.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/text.hpp"

namespace sate::testing {
namespace {

Result report_on(const std::string& text) {
  Budget budget;
  return check(read_spdl(Source("model.spdl", text), {}, budget), {}, budget);
}

std::string dead_steps(const std::string& text) {
  return joined(report_on(text).dead_transitions, ", ",
                [](const DeadTransition& dead) { return formatted("{}.{}", dead.role, dead.label); });
}

std::string attack_on(const std::string& text) {
  std::vector<std::string> lines;
  for (const Step& step : report_on(text).trace.steps)
    for (const Arrow& arrow : step.arrows)
      lines.push_back(formatted("{} -> {}: {}", arrow.from, arrow.to, arrow.message));
  return joined(lines, "; ");
}

}  // namespace

TEST_CASE("a step is dead only if none of its cases can fire, and is then reported once") {
  const char* const receives = "var x: Data, Nonce; recv_!1(I,R,{x}secretKey); claim(R,Reachable);";
  CHECK(dead_steps(two_roles("secret secretKey;", "send_!1(I,R,{n}secretKey);", receives)).empty());
  CHECK(dead_steps(two_roles("secret secretKey;", "send_!1(I,R,n);", receives)) == "R.recv_!1");
}

TEST_CASE("a claim that no run reaches is explained in SPDL's terms") {
  const Result result = report_on(two_roles("", "match(n,m); claim(I,Secret,n); claim(I,Reachable);"));
  REQUIRE(result.goals.size() == 2);
  CHECK_FALSE((result.goals[0].exercised || result.goals[1].exercised));
  CHECK(result.goals[0].why_unexercised.ends_with("reaches this claim, so it holds vacuously"));
  CHECK(result.goals[1].why_unexercised.ends_with("reaches this claim, so Reachable fails"));
}

TEST_CASE("an idle claim is traced to its message, past those that only need a helper protocol") {
  const std::string helper =
      "hashfunction h; protocol @swap(O) { role O { var x, y: Agent; var z;"
      "recv_!1(O,O,{z}k(x,y)); send_!2(O,O,{z}k(y,x)); } }";
  const Result result =
      report_on(two_roles(helper, "send_!1(I,R,{n}k(I,R)); send_!2(I,R,{h(n),I}sk(I));",
                          "recv_!1(I,R,{n}k(R,I)); recv_!2(I,R,{h(n),R,R}sk(I)); claim(R,Secret,n);"));
  REQUIRE(result.stalls.size() == 1);
  CHECK(result.stalls[0].label == "recv_!2");
  CHECK(result.stalls[0].nearest == "{h(n), I}sk(I)");
  CHECK(result.goals.at(0).cause == result.stalls[0].place);
}

TEST_CASE("Scyther's own agents are shown as a and b unless the model declares them") {
  const char* const leaks = "var X: Agent; recv_!1(R,I,X); send_2(I,R,{n}k(X,I)); claim(I,Secret,n);";
  const char* const by_alice = "send_1(I,R,{n}k(Eve,Alice)); claim(I,Secret,n);";
  CHECK(attack_on(two_roles("", leaks)) == "i(b) -> a: i; a -> i(b): {n}k(i, a)");
  CHECK(mentions(attack_on(two_roles("const Eve, Alice: Agent;", by_alice)), "{n}k(i, Alice)"));
}

TEST_CASE("an agent talks to itself only if the attack needs it") {
  // Message 2 is message 1 if I = R. Otherwise it takes a run of R, which reveals the nonce just as well.
  const char* const initiator =
      "send_1(I,R,{n}k(I,R)); recv_2(R,I,{n}k(R,I)); send_3(I,R,n); claim(I,Secret,n);";
  CHECK(attack_on(two_roles("", initiator, "recv_1(I,R,{n}k(I,R)); send_2(R,I,{n}k(R,I));"))
            .starts_with("a -> i(b): {n}k(a, b); i(a) -> b:"));
  CHECK(attack_on(two_roles("", initiator, "recv_1(I,R,{n}k(I,R)); match(I,R); send_2(R,I,{n}k(R,I));"))
            .starts_with("a -> i(a): {n}k(a, a)"));
}

TEST_CASE("an agent that the model names plays a role only if the attack needs it") {
  const char* const initiator = "recv_!1(R,I,{R}sk(S)); send_2(I,R,n); claim(I,Secret,n);";
  const std::string declarations = "const S: Agent; compromised {S}sk(S);";
  CHECK(attack_on(two_roles(declarations, initiator)).starts_with("i(S) -> a:"));
  CHECK(attack_on(two_roles(declarations, initiator, "send_!1(R,I,{R}sk(S));")).ends_with("a -> i(b): n"));
}

}  // namespace sate::testing
