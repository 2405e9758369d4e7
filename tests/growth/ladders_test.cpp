// The models of bench/ladders.py, each of which is large in one direction. Effort is counted here, and
// bench/run measures the time.
#include "engine/portfolio/efforts.hpp"
#include "tests/support/expect_script.hpp"
#include "tests/support/program.hpp"
#include "tests/support/statistic.hpp"
#include "tests/support/text.hpp"

namespace sate::testing {
namespace {

std::string rung(const std::string& file) {
  static const Scratch scratch;
  static const Ran written = scratch.run("protocols/../bench/ladders.py .");
  REQUIRE(written.exit == 0);
  return scratch.read(file);
}

Result checked_within(const std::string& file, const std::string& text, const Options& options = {}) {
  Budget budget(Polls{1'000'000});
  Result result = check(protocol_of(Source(file, text), options), options, budget);
  CAPTURE(file, budget.polls_spent());
  CHECK(result.stop == Stop::none);
  return result;
}

Options without_prover(Options options = {}) {
  options.turn_off(Reduction::prover);
  return options;
}

std::size_t proofs_in(const Result& result) {
  return std::ranges::count(result.goals, true, &GoalResult::proved);
}

}  // namespace

TEST_CASE("a model that is large in one direction is decided with little effort") {
  const std::string file =
      GENERATE("agents-32.AnB", "agents-32.spdl", "roles-20.spdl", "exponents-20.AnB", "exponents-20.hlpsl",
               "depth-480.AnB", "depth-480.hlpsl", "depth-480.spdl", "relays-8.spdl", "protocols-30.spdl");
  CAPTURE(file);
  CHECK(checked_within(file, rung(file)).verdict == Verdict::no_attack);
}

TEST_CASE("the prover's effort grows with the size of the messages") {
  CHECK(proofs_in(checked_within("m.spdl", rung("roles-20.spdl"))) == 2);
}

TEST_CASE("the prover's effort bounds its work on a term that doubles with each relay") {
  for (const char* doubled : {"X'.X'", "f(X'.X')"}) {
    // The deep message lets the relays' terms grow deep too before they are cut.
    const Script lines{
        formatted("RCV(start) => SND({{n1}}_n2.{}c1{})", repeated("h(", 30), repeated(")", 30))};
    const std::string relay = formatted(
        "role relay(A: agent, K, L: message, SND, RCV: channel(dy)) played_by A def=\n"
        "local State: nat, X: message init State := 0\n"
        "transition 1. State = 0 /\\ RCV({{X'}}_K) =|> State' := 1 /\\ SND({{{}}}_L) end role\nrole "
        "environment",
        doubled);
    std::string calls = "actor(a,S,R) /\\ relay(a,n2,key0,S,R)";
    std::string keys = "key0";
    for (unsigned hop = 1; hop <= 40; ++hop) {
      calls += formatted(" /\\ relay(a,key{},key{},S,R)", hop - 1, hop);
      keys += formatted(", key{}", hop);
    }
    std::string text =
        replaced(replaced(script_model(lines), "role environment", relay), "actor(a,S,R)", calls);
    text = replaced(text, "const a : agent", formatted("const {} : symmetric_key, a : agent", keys));
    const ProofAttempt attempt = prove(protocol_of(text), {0}, {}, efforts::proof, Budget()).at(0);
    CHECK((attempt.outcome == ProofAttempt::Outcome::proved ||
           attempt.outcome == ProofAttempt::Outcome::out_of_effort));
  }
}

TEST_CASE("the intruder uses a key of many agents if it is one of those agents") {
  const std::string text = replaced(rung("agents-16.AnB"), "B: A,B,",
                                    "C7: A,B,C1,C2,C3,C4,C5,C6,C7,C8,C9,C10,C11,C12,C13,C14,"
                                    "sk(A,B,C1,C2,C3,C4,C5,C6,C7,C8,C9,C10,C11,C12,C13,C14);\nB: A,B,");
  const Result result = checked_within("m.AnB", replaced(text, "Goals:", "B -> C7: B\nGoals:"));
  CHECK(result.verdict == Verdict::attack);
  CHECK(result.replayed);
}

TEST_CASE("agreement among many roles is decided with the clauses that the models ask for") {
  const Options options = without_prover({.encoding = Encoding::causal, .runs = 5});
  const std::string chain = replaced(rung("roles-5.spdl"), "claim(R1,Secret,n);", "");
  const Result sound = checked_within("m.spdl", chain, options);
  CHECK(sound.verdict == Verdict::no_attack);
  CHECK(sound.goals.at(0).exercised);
  CHECK(checked_within("m.spdl", replaced_all(chain, "sk(R2)", "pk(R2)"), options).verdict ==
        Verdict::attack);
}

TEST_CASE("goals that one attack breaks do not each cost a search") {
  const std::string language = GENERATE("AnB", "hlpsl", "spdl");
  const auto check_rung = [&](int goals) {
    const std::string file = formatted("claims-{}.{}", goals, language);
    return checked_within(file, rung(file));
  };
  const Result few = check_rung(125);
  const Result many = check_rung(250);
  CHECK(std::ranges::count(many.goals, Verdict::attack, &GoalResult::verdict) == 250);
  CHECK(std::stoul(statistic_of(many.statistics, Statistic::solver_calls)) <
        std::stoul(statistic_of(few.statistics, Statistic::solver_calls)) + 25);
  const auto events_in = [](const Result& result) {
    std::size_t events = 0;
    for (const Step& step : result.goals.back().trace.steps) events += step.events.size();
    return events;
  };
  CHECK(events_in(many) == events_in(few));
}

TEST_CASE("a goal does not get the attack on another if it needs fewer of its steps") {
  const std::string text = replaced(rung("claims-125.spdl"), "send_2(B,A,{na,nb}pk(A));",
                                    "send_2(B,A,{na,nb}pk(A)); claim_early(B,Secret,h(na));");
  // The early claim comes first in the file, so the long attack is asked for by itself.
  Protocol protocol = protocol_of(Source("m.spdl", text), {});
  std::ranges::rotate(protocol.goals, protocol.goals.begin() + 1);
  Budget budget;
  const Result result = check(protocol, {}, budget);
  REQUIRE(result.goals.back().verdict == Verdict::attack);
  CHECK(result.goals.back().trace.steps.size() < result.goals.front().trace.steps.size());
}

TEST_CASE("a relay whose messages keep growing is proved safe, unless it gives its key away") {
  const std::string text = rung("relays-2.spdl");
  CHECK(proofs_in(checked_within("m.spdl", text)) == 2);
  const Protocol leaky = protocol_of(
      Source("m.spdl", replaced(text, "send_2(B,A,{x2}f(B,A));", "send_2(B,A,{x2}f(B,A)); send_!9(B,A,f);")),
      {});
  const Protocol deep =
      protocol_of(Source("m.spdl", replaced(text, "send_!0(B,C,{n,m,t}f(B,C));",
                                            "send_!0(B,C,{n,m,t}f(B,C)); var a,b,c,d,e; "
                                            "recv_!8(C,B,{a,(((b,c),d),e)}f(C,B)); send_!9(B,C,a);")),
                  {});
  for (const Protocol* protocol : {&leaky, &deep})
    CHECK(prove(*protocol, {0}, {}, efforts::proof, Budget()).at(0).outcome != ProofAttempt::Outcome::proved);
}

TEST_CASE("goals that are never exercised are found by one proof") {
  const Result result = checked_within("m.spdl", rung("protocols-30.spdl"));
  CHECK(std::ranges::count(result.goals, false, &GoalResult::exercised) == 120);
  CHECK(std::stoul(statistic_of(result.statistics, Statistic::solver_calls)) < 600);
}

TEST_CASE("a limit ends the comparison of powers with many exponents") {
  const Protocol protocol = protocol_of(Source("m.AnB", rung("exponents-40.AnB")), {});
  Budget budget(Polls{1'000});
  CHECK(check(protocol, {}, budget).stop == Stop::time);
}

}  // namespace sate::testing
