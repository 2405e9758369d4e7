// Protocols checked by the step encodings, through SATE.
#include "symbolic/lowering/lower.hpp"

#include <sstream>

#include "engine/portfolio/check.hpp"
#include "engine/steps/check_problem.hpp"
#include "engine/steps/check_protocol.hpp"
#include "frontend/sate/read.hpp"
#include "frontend/sate/write.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/handshake.hpp"
#include "tests/support/statistic.hpp"
#include "tests/support/text.hpp"

namespace sate {
namespace {

Result by_steps(const std::string& text, const Options& options = {}) {
  Budget budget;
  return check_by_steps(protocol_of(text), options, budget);
}

std::string caveats_of(const std::vector<std::string>& lines) {
  return joined(lower(protocol_of(script_model(lines)), {}, Budget()).problem.caveats, "\n");
}

Protocol model_in(const std::string& path, const Options& options) {
  return protocol_of(Source(path, testing::file_text(path)), options);
}

std::vector<Verdict> verdicts_in(const Result& result) { return mapped(result.goals, &GoalResult::verdict); }

// The responder agrees on the one message, but the intruder can deliver it before it is sent.
constexpr std::string_view preplay = R"(
protocol p(I, R) {
  role I { send_1(I, R, I); send_2(I, R, {I, R}sk(I)); recv_3(R, I, R); send_4(I, R, R, I); }
  role R { recv_1(I, R, I); recv_2(I, R, {I, R}sk(I)); claim(R, Niagree); claim(R, Nisynch);
           send_3(R, I, R); recv_4(I, R, R, I); claim(R, Weakagree); claim(R, Niagree); }
})";

TEST_CASE("Every step encoding gives AnB and SPDL the verdicts and the trace of the default search") {
  const std::string path = GENERATE("protocols/anb/nspk.AnB", "protocols/spdl/nspk.spdl");
  const Encoding encoding =
      GENERATE(Encoding::classical, Encoding::explanatory, Encoding::forall, Encoding::exists);
  CAPTURE(path, encoding);
  const Protocol protocol = model_in(path, {.sessions = 1});
  Budget budget;
  const Result expected = check(protocol, {}, budget);
  const Result result = check_by_steps(protocol, {.encoding = encoding}, budget);
  REQUIRE(result.verdict == Verdict::attack);
  CHECK(verdicts_in(result) == verdicts_in(expected));
  CHECK(arrows_of(result.trace) == arrows_of(expected.trace));
}

TEST_CASE("The lowered goal tells agreement from synchronisation, also when it is read back from SATE") {
  Budget budget;
  const Protocol protocol = protocol_of(Source("preplay.spdl", std::string(preplay)), {.runs = 3});
  const std::vector expected{Verdict::no_attack, Verdict::attack, Verdict::no_attack, Verdict::attack};
  CHECK(verdicts_in(check_by_steps(protocol, {}, budget)) == expected);
  std::ostringstream text;
  write_sate(text, lower(protocol, {}, budget).problem);
  CHECK(verdicts_in(check(read_sate(Source("model.sate", text.str()), {}, budget), {}, budget)) == expected);
}

TEST_CASE("The lowered goal keeps the bound on runs") {
  const Source onion("onion.spdl", R"(
secret key: Nonce;
protocol p(I, R) {
  role I { fresh n: Nonce; send_!1(I, R, {{n}key}key); claim(I, Secret, n); }
  role R { var T: Ticket; recv_!1(I, R, {T}key); send_!2(R, I, T); }
})");
  Budget budget;
  CHECK(check_by_steps(protocol_of(onion, {.runs = 3}), {}, budget).verdict == Verdict::attack);
  const Result two_runs = check_by_steps(protocol_of(onion, {.runs = 2}), {}, budget);
  CHECK(two_runs.verdict == Verdict::no_attack);
  CHECK(two_runs.exhaustive);
}

TEST_CASE("Each reduction of the lowering leaves the verdicts alone, and the problem is larger without it") {
  const auto [reduction, count] = GENERATE(std::pair(Reduction::message_sorts, "actions"),
                                           std::pair(Reduction::knowledge_splitting, "fluents"),
                                           std::pair(Reduction::step_compression, "fluents"));
  CAPTURE(reduction);
  const Protocol protocol = model_in("protocols/anb/nspk.AnB", {});
  Options fewer;
  fewer.turn_off(reduction);
  Budget budget;
  const Result with = check_by_steps(protocol, {}, budget);
  const Result without = check_by_steps(protocol, fewer, budget);
  CHECK(verdicts_in(without) == verdicts_in(with));
  CHECK(std::stoul(testing::statistic_of(without.statistics, count)) >
        std::stoul(testing::statistic_of(with.statistics, count)));
}

TEST_CASE("A lowered variable may hold an inverse, whose own inverse is then the key") {
  CHECK(by_steps(script_model(
                     {"RCV(start) => SND({p}_k1)", "RCV({X'}_k1) => SND(f(inv(X')))", "RCV(f(p)) => SND(s)"}))
            .verdict == Verdict::no_attack);
  CHECK(by_steps(script_model({"RCV(start) => SND({inv(p)}_k1)", "RCV({X'}_k1) => SND(f(inv(X')))",
                               "RCV(f(p)) => SND(s)"}))
            .verdict == Verdict::attack);
}

TEST_CASE("A lowered test for no inverse at all fails on a key that is the inverse of one") {
  const std::string text =
      script_model({"RCV(start) => M' := cons(p,M)", "RCV(start) & not(in(inv(X'),M)) => SND(s)"});
  CHECK(by_steps(text).verdict == Verdict::no_attack);
}

TEST_CASE("Every step encoding finds Lowe's attack in HLPSL") {
  for (const Encoding encoding : {Encoding::explanatory, Encoding::forall, Encoding::exists}) {
    const Result result = by_steps(needham_schroeder, {.encoding = encoding, .goals = {"secrecy_of_nb"}});
    REQUIRE(result.verdict == Verdict::attack);
    CHECK(result.replayed);
    CHECK(arrows_of(result.trace).back() == "a -> i : {Nb}ki");
  }
}

TEST_CASE("The lowered problem reads back from its SATE text with the same verdicts") {
  const std::string looping =
      script_model({"*RCV(T') & not(in(T',L)) => L' := cons(T',L) & U' := new() & SND({U'}_k1)",
                    "RCV({X'}_k1) => SND({s}_X')"});
  for (const std::string& model : {std::string(needham_schroeder), looping}) {
    Budget budget;
    std::ostringstream text;
    write_sate(text, lower(protocol_of(model), {}, budget).problem);
    const Result read_back = check(read_sate(Source("model.sate", text.str()), {}, budget), {}, budget);
    CHECK(read_back.verdict == (model == looping ? Verdict::no_attack : Verdict::attack));
    CHECK(read_back.verdict == by_steps(model).verdict);
  }
}

TEST_CASE("The lowered problem keeps the loop bound") {
  const std::string text = script_model({"*RCV(T') => SND(f(T'))", "RCV(f(c1).f(c2)) => SND(s)"});
  CHECK(by_steps(text, {.loops = 2}).verdict == Verdict::attack);
  const Result cut_short = by_steps(text, {.loops = 1});
  CHECK(cut_short.verdict == Verdict::no_attack);
  CHECK_FALSE(cut_short.exhaustive);
}

TEST_CASE("The lowered intruder builds composed keys and forwards what it cannot open") {
  CHECK(by_steps(script_model({"RCV(start) => SND({s}_(c1.h(n1)).{n1}_inv(p))"})).verdict == Verdict::attack);
  CHECK(by_steps(script_model({"RCV(start) => SND({s}_(c1.f(n1)).{n1}_inv(p))"})).verdict ==
        Verdict::no_attack);
  CHECK(by_steps(script_model({"RCV(start) => SND({c1.s}_k1)", "RCV({X'}_k1) => SND(X')"})).verdict ==
        Verdict::attack);
}

TEST_CASE("The lowered intruder has three new values for a role that refuses those it has seen") {
  const std::string fresh = "RCV(T') & not(in(T',L)) => L' := cons(T',L)";
  CHECK(by_steps(script_model({fresh, fresh, fresh + " & SND({T'}_k1)", "RCV({U'}_k1) & in(U',L) => SND(s)"}))
            .verdict == Verdict::attack);
}

// The initial state has f(c), and a set of three agents whom the intruder knows.
std::string with_attack_state(std::string_view state) {
  return formatted(R"(section signature:
state_r: agent * nat * nat -> fact
f: message -> fact
section types:
i, a, u, v, w, A, B: agent
start, X: message
0, 1, 2, SID: nat
c, N, M: text
section inits:
initial_state init1 := iknows(start). iknows(i). iknows(u). iknows(v). iknows(w). f(u). f(v). f(w). f(i). state_r(a,0,2)
section rules:
step s0 (A,SID) := state_r(A,0,SID) => state_r(A,1,SID). f(c)
section attack_states:
attack_state bad {}
)",
                   state);
}

TEST_CASE("A variable of an attack state can take an atom of the intruder's, and needs some source") {
  CHECK(by_steps(with_attack_state("(X) := f(c). iknows(X) & not(f(X)) & not(equal(X,start))")).verdict ==
        Verdict::attack);
  CHECK(by_steps(with_attack_state("(B) := f(c). iknows(B) & not(f(B))")).verdict == Verdict::attack);
  CHECK_THROWS_WITH(by_steps(with_attack_state("(N,M) := f(c) & equal(N,M)")),
                    Catch::Contains("whose value comes from nowhere"));
}

TEST_CASE("The lowering says what it leaves out") {
  CHECK(caveats_of({"RCV(T') => SND(f(T'))"}).empty());
  CHECK(caveats_of({"RCV(X') => SND(f(X'))"}).empty());
  CHECK(by_steps(script_model({"RCV(X') => SND(f(X'))", "RCV(f(h(c1.c2))) => SND(s)"})).verdict ==
        Verdict::attack);
  CHECK_THAT(caveats_of({"RCV(T'.U') & not(T' = U') => SND(f(T').f(U'))", "RCV(f(V').f(V')) => SND(s)"}),
             Catch::Contains("only a few values"));
  CHECK(by_steps(script_model({"RCV(T'.U') & not(T' = U') => SND(s)"})).verdict == Verdict::attack);
}

TEST_CASE("A guessing goal is refused, and the model's other goals can still be lowered") {
  const Protocol protocol = model_in("protocols/anb/password.AnB", {});
  Budget budget;
  CHECK_THROWS_WITH(check_by_steps(protocol, {}, budget), Catch::Contains("a guessing goal"));
  CHECK(check_by_steps(protocol, {.goals = {"1"}}, budget).verdict == Verdict::no_attack);
}

TEST_CASE("Models with equations are refused by name") {
  CHECK_THROWS_WITH(by_steps(script_model({"RCV(T') => SND(xor(T',s))"})), Catch::Contains("xor"));
  CHECK_THROWS_WITH(by_steps(script_model({"RCV(T') => SND(exp(T',s))"})), Catch::Contains("exp"));
  CHECK_THROWS_WITH(by_steps(needham_schroeder, {.untyped = true}), Catch::Contains("untyped"));
}

}  // namespace
}  // namespace sate
