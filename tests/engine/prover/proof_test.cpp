// What the prover proves, and what it must not: goals that hold in the scenario and break in a larger one.
#include "engine/portfolio/efforts.hpp"
#include "engine/portfolio/settle.hpp"
#include "engine/prover/sessions.hpp"
#include "engine/result.hpp"
#include "tests/support/expect_script.hpp"
#include "tests/support/handshake.hpp"
#include "tests/support/text.hpp"

namespace sate {
namespace {

using Outcome = ProofAttempt::Outcome;

ProofAttempt attempt_on(const Protocol& protocol, const Options& options = {}) {
  return prove(protocol, {0}, options, efforts::proof, Budget()).at(0);
}

bool is_proved(const Script& lines, std::string_view flags = {}) {
  const std::string text = script_model(lines, flags);
  return attempt_on(protocol_of(text), options_of_model(text)).outcome == Outcome::proved;
}

// The first goal holds in the scenario. It must not be proved, and `--prove` must find the attack.
void breaks_only_in_a_larger_scenario(const Script& lines, std::string_view flags = {}) {
  const std::string text = script_model(lines, flags);
  INFO(text);
  const Protocol protocol = protocol_of(text);
  const Options options = options_of_model(text);
  Budget budget;
  Result result = check(protocol, options, budget);
  CHECK(result.goals.at(0).verdict == Verdict::no_attack);
  REQUIRE_FALSE(result.goals.at(0).proved);
  settle_goals(protocol, options, budget, result);
  CHECK(result.goals.at(0).verdict == Verdict::attack);
}

// One role with a set in its state. It sends the secret if it has `fact`.
std::string model_with_set(std::string_view initial, std::string_view fact, std::string_view attack) {
  return formatted(R"(section signature:
  state_r: agent * set(text) * nat * nat -> fact
  mark: set(text) -> fact
section types:
  A, a, i: agent
  L, one, two: set(text)
  s, c: text
  SID, 0, 1, 3, 4: nat
  start: message
section inits:
  initial_state init1 := iknows(start).state_r(a,one,0,3).state_r(a,two,0,4){}
section rules:
  step step_0(A,L,SID) := state_r(A,L,0,SID).iknows(start){} => state_r(A,L,1,SID).contains(c,L).iknows(s)
section attack_states:
  attack_state leak() := iknows(s){}
)",
                   initial, fact, attack);
}

TEST_CASE("Lowe's repair is proved, and the protocol that he broke is not") {
  CHECK(attempt_on(protocol_of(needham_schroeder)).outcome == Outcome::derivable);
  const Protocol repaired = protocol_of(testing::file_text("protocols/nsl.hlpsl"));
  Budget budget;
  const Result result = check(repaired, {}, budget);
  CHECK(result.goals.size() >= 2);
  CHECK(std::ranges::all_of(result.goals, &GoalResult::proved));
  CHECK(result.proof_scope ==
        "any number of copies of the scenario's sessions, and of loop turns, if the intruder makes no key "
        "pairs; not for other sessions, even of the same agents");
}

TEST_CASE("A proof says so if --sessions has dropped a part of the scenario") {
  const Protocol first = protocol_of("% check --sessions 1\n" + testing::file_text("protocols/nspk.hlpsl"));
  Budget budget;
  CHECK(testing::mentions(check(first, {}, budget).proof_scope, "the sessions that --sessions kept"));
}

TEST_CASE("An oracle that has to be asked twice defeats the proof") {
  breaks_only_in_a_larger_scenario({"RCV(start) => SND({{s}_k1}_k1)", "RCV({X'}_k1) => SND(X')"});
  breaks_only_in_a_larger_scenario({"RCV(start) => SND({{s}_k1}_k1)", "*RCV({X'}_k1) => SND(X')"},
                                   "--loops 1");
  CHECK(is_proved({"RCV(start) => SND({{s}_k2}_k1)", "*RCV({X'}_k1) => SND(X')"}));
}

TEST_CASE("A step that a session takes once cannot serve two inputs") {
  const std::string oracle = "RCV(T') => U' := new() & SND({U'.T'}_k1)";
  CHECK(is_proved({oracle, "RCV({U.c1}_k1.{U.c2}_k1) => SND(s)"}));
  breaks_only_in_a_larger_scenario({oracle, "RCV({U.c1}_k1.{V'.c2}_k1) => SND(s)"});
}

TEST_CASE("Diffie-Hellman is proved against an intruder who adds any exponents") {
  const std::string halves = "RCV(start) => T' := new() & SND({exp(g,T')}_k1.exp(g,T'))";
  CHECK(is_proved({halves, "RCV({X'}_k1) => SND({s}_exp(X',T))"}));
  CHECK_FALSE(is_proved({halves, "RCV(X') => SND({s}_exp(X',T))"}));
  breaks_only_in_a_larger_scenario({"RCV(X') => SND(exp(X',n1))", "RCV(exp(exp(g,n1),n1)) => SND(s)"});
}

TEST_CASE("A pad of xor is proved only if no sum cancels it") {
  CHECK(is_proved({"RCV(start) => T' := new() & SND(xor(s,T'))"}));
  breaks_only_in_a_larger_scenario({"RCV(T') => SND(xor(n1,f(T')))", "RCV(xor(f(c1),f(c2))) => SND(s)"});
}

TEST_CASE("The intruder of a proof has the key pairs that the search gives it") {
  CHECK(is_proved({"RCV(P') => SND({s}_P')"}));
  CHECK_FALSE(is_proved({"RCV(P') => SND({s}_P')"}, "--intruder-keys"));
}

TEST_CASE("A test that something is new succeeds once in each copy of a session's own set") {
  breaks_only_in_a_larger_scenario(
      {"*RCV(c1) & not(in(c1,L)) => L' := cons(c1,L) & U' := new() & SND({U'}_k1)",
       "RCV({T'}_k1.{V'}_k1) & not(T' = V') => SND(s)"});
}

TEST_CASE("The copies of a session's own set are different values") {
  const std::string differs = "RCV({Y'}_k1.{Z'}_k1) & not(Y' = Z') => SND(s)";
  breaks_only_in_a_larger_scenario({"RCV(start) => SND({L}_k1)", differs});
  breaks_only_in_a_larger_scenario({"RCV(start) => X' := L", "*RCV(c1) => SND({X}_k1)", differs});
  breaks_only_in_a_larger_scenario({"RCV(X') & Y' = xor(Z',L) & Z' = xor(X',X') => SND({Y'}_k1)", differs});
}

TEST_CASE("Sessions are not taken for copies if a goal or an initial fact tells their sets apart") {
  for (const std::string& text :
       {model_with_set("", "", ".contains(c,two)"), model_with_set(".mark(two)", ".mark(L)", "")}) {
    INFO(text);
    const Protocol protocol = protocol_of(text);
    CHECK(prover::session_kinds(protocol).originals.size() == 2);
    CHECK(testing::searched(protocol, {}).verdict == Verdict::attack);
  }
  CHECK(prover::session_kinds(protocol_of(model_with_set("", "", ""))).originals.size() == 1);
}

TEST_CASE("A variable that an equation ties to a fresh value does not block its step") {
  broken("the sum has a solution", {"RCV(start) & xor(X',U') = xor(Y',c1) => U' := new() & SND(s.X'.Y')"});
}

TEST_CASE("What the prover does not cover is named") {
  const ProofAttempt attempt = attempt_on(protocol_of(script_model({"RCV(start) => SND({s.L}_k1)"})));
  CHECK(attempt.outcome == Outcome::unsupported);
  CHECK(testing::mentions(attempt.obstacle, "set"));
}

TEST_CASE("An untyped proof allows for every way to regroup a list") {
  const std::string sealed = "RCV(start) => SND({c1.c2.s}_k1)";
  CHECK(is_proved({sealed, "RCV({T'.s}_k1) => SND(T')"}, "--untyped"));
  CHECK(is_proved({sealed, "RCV({c1.T'}_k1) => SND(T')"}));
  CHECK_FALSE(is_proved({sealed, "RCV({c1.T'}_k1) => SND(T')"}, "--untyped"));
  CHECK_FALSE(
      is_proved({sealed, "RCV({T'.s}_k1) => SND({T'}_k2)", "RCV({c1.c2}_k2) => SND(s)"}, "--untyped"));
  // Here one variable ends inside the other.
  CHECK_FALSE(
      is_proved({"RCV(T') => SND({T'.c1}_k1)", "RCV({c2.U'}_k1) & not(U' = c1) => SND(s)"}, "--untyped"));
}

TEST_CASE("Too little effort gives no proof") {
  const Protocol protocol = protocol_of(testing::file_text("protocols/nsl.hlpsl"));
  CHECK(prove(protocol, {0}, {}, 100, Budget()).at(0).outcome == Outcome::out_of_effort);
}

TEST_CASE("An attack on a proved goal is an internal error") {
  GoalResult goal{.proved = true};
  CHECK_THROWS_AS(record_attack(goal, {}, decided_by::causal), InternalError);
}

}  // namespace
}  // namespace sate
