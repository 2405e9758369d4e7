// Models in which one session cannot stand for all, or in which a loop makes values that no message had.
#include "engine/portfolio/check.hpp"
#include "engine/portfolio/settle.hpp"
#include "engine/result.hpp"
#include "tests/app/claims/models.hpp"
#include "tests/support/script.hpp"
#include "tests/support/statistic.hpp"

namespace sate::testing {
namespace {

// A session's clerk takes one step with the session's set `name` and the main role's set G. The judge gives
// the secret away for two different stamps.
std::string stamps(std::string_view name, std::string_view step, std::string_view main_set = "Common") {
  return formatted(R"(role clerk(A: agent, L, G: text set, Snd, Rcv: channel(dy)) played_by A def=
  local State: nat, X: message, N: text
  init State := 0
  transition 1. State = 0 /\ {1}
end role
role judge(A: agent, Snd, Rcv: channel(dy)) played_by A def=
  local State: nat, X, Y: message
  init State := 0
  transition
    1. State = 0 /\ Rcv(start) =|> State' := 1 /\ secret(s, sec, {{A}})
    2. State = 1 /\ Rcv({{X'}}_k.{{Y'}}_k) /\ not(X' = Y') =|> State' := 2 /\ Snd(s)
end role
role session(A: agent, G: text set) def=
  local {0}: text set, S, R: channel(dy)
  init {0} := {{}}
  composition clerk(A, {0}, G, S, R) /\ judge(A, S, R)
end role
role environment() def=
  local Common: text set
  const a: agent, k: symmetric_key, c, s: text, sec: protocol_id, ledger: text set
  init Common := {{c}}
  composition session(a, {2})
end role
goal secrecy_of sec end goal
environment()
)",
                   name, step, main_set);
}

// Two sessions are set up in turn on the shared set Guests. The host tells the secret to i if i is a guest.
std::string party(std::string_view first, std::string_view second, std::string_view calls) {
  return formatted(R"(role host(A, B: agent, Guests: agent set, Snd, Rcv: channel(dy)) played_by A def=
  local State: nat
  init State := 0
  transition 1. State = 0 /\ Rcv(start) /\ in(B, Guests) =|> State' := 1 /\ Snd({{s}}_key(B)) /\ secret(s, sec, {{A}})
end role
role early(A: agent, Guests: agent set) def=
  local B: agent, S, R: channel(dy)
  init {}
  composition {}
end role
role late(A: agent, Guests: agent set) def=
  local S, R: channel(dy)
  init {}
  composition host(A, A, Guests, S, R)
end role
role environment() def=
  local Guests: agent set
  const a: agent, s: text, key: hash_func, sec: protocol_id
  init Guests := {{a}}
  intruder_knowledge = {{key(i)}}
  composition early(a, Guests) /\ late(a, Guests)
end role
goal secrecy_of sec end goal
environment()
)",
                   first, calls, second);
}

TEST_CASE("A session's own set does not get into a variable unnoticed") {
  for (const char* step : {R"(Rcv(start) /\ in(xor(L, X'), G) =|> State' := 1 /\ Snd({X'}_k))",
                           R"(Rcv(start) /\ xor(X', L) = start =|> State' := 1 /\ Snd({X'}_k))"})
    expect_no_proof("m.hlpsl", stamps("Own", step), {.prove = true});
}

TEST_CASE("The name of a set does not make it shared") {
  for (const char* name : {"Own", "Dummy", "Dummy_set", "Dummy_msg"})
    expect_no_proof("m.hlpsl", stamps(name, R"(Rcv(start) =|> State' := 1 /\ Snd({L}_k))"), {.prove = true});
}

TEST_CASE("All copies of a session share a set that is a constant") {
  const std::string once =
      R"(Rcv(start) /\ not(in(s, G)) =|> State' := 1 /\ G' := cons(s, G) /\ N' := new() /\ Snd({N'}_k))";
  for (const char* set : {"Common", "ledger"})
    CHECK(check_source("m.hlpsl", stamps("Own", once, set), {.prove = true}).verdict == Verdict::no_attack);
  expect_no_proof("m.hlpsl", stamps("Own", once, "{}"), {.prove = true});
}

TEST_CASE("Sessions that change what a later one is set up with are not taken for copies") {
  const char* const add = "Guests := cons(i, Guests)";
  const char* const invite_i = "host(A, i, Guests, S, R)";
  expect_no_proof("m.hlpsl", party("B := A", add, R"(/\_{in(B, Guests)} host(A, B, Guests, S, R))"),
                  {.sessions = 3});
  expect_no_proof("m.hlpsl", party(add, "Guests := delete(i, Guests)", invite_i), {.sessions = 3});
  const char* const harmless = "Guests := cons(A, Guests)";
  CHECK(has_a_proof(check_source("m.hlpsl", party(harmless, harmless, invite_i))));
}

TEST_CASE("A function that a later session fills is read by the earlier one") {
  std::string text = party("B := A", "Guests := cons(A.i, Guests)", "host(A, A, Guests, S, R)");
  text = replaced(replaced(text, "init Guests := {a}", ""), "/\\ in(B, Guests) ", "");
  text = replaced(text, "role early(A: agent, Guests: agent set)",
                  "role early(A: agent, Guests: agent -> agent)");
  text =
      replaced(replaced(text, "B: agent, S, R", "B: message, None: agent set, S, R"),
               "B := A\n  composition host(A, A, Guests,", "B := Guests(A)\n  composition host(A, B, None,");
  expect_no_proof("m.hlpsl", replaced(text, "host(A, B: agent,", "host(A: agent, B: message,"),
                  {.sessions = 3});
}

TEST_CASE("In a copy of a sequence, a role waits for its own session") {
  // The judge would give the secret away if it could start before the clerk has stamped the set.
  std::string text = stamps("Own", R"(Rcv(start) =|> State' := 1 /\ L' := cons(c, L))");
  text = replaced(text, "role judge(A: agent,", "role judge(A: agent, L: text set,");
  text = replaced(text, R"(Rcv({X'}_k.{Y'}_k) /\ not(X' = Y'))", R"(Rcv(start) /\ not(in(c, L)))");
  text = replaced(text, R"(/\ judge(A, S, R))", "; judge(A, Own, S, R)");
  CHECK(check_source("m.hlpsl", text, {.prove = true}).verdict == Verdict::inconclusive);
  CHECK(check_source("m.hlpsl", replaced(text, "; judge", R"(/\ judge)")).verdict == Verdict::attack);
}

TEST_CASE("--prove reports only attacks on sessions that the file can have") {
  // A clerk makes two stamps if it finds in its set what only another clerk has put there.
  std::string text = stamps("Own", R"(Rcv(start) =|> State' := 1 /\ L' := cons(c, L)
    2. State = 0 /\ Rcv(start) /\ in(c, L) =|> State' := 1 /\ Snd({c}_k.{s}_k))");
  text = replaced(text, "init Own := {}", "init Own := {} intruder_knowledge = {Own}");
  CHECK(check_source("m.hlpsl", text, {.sessions = 3}).verdict == Verdict::no_attack);
  CHECK(check_source("m.hlpsl", text, {.prove = true}).verdict == Verdict::inconclusive);
}

TEST_CASE("An attack on copies of IF's sessions says that they do not share their sets") {
  const std::string text = R"(section signature:
  state_once: agent * set(text) * nat * nat -> fact
section types:
  A, a, i: agent
  L, used: set(text)
  c, N, M: text
  k: symmetric_key
  SID, 0, 1, 3: nat
  start: message
section inits:
  initial_state init1 := iknows(start).state_once(a,used,0,3)
section rules:
  step stamp(A,L,N,SID) := state_once(A,L,0,SID) & not(contains(c,L))
    =[exists N]=> state_once(A,L,1,SID).contains(c,L).iknows(scrypt(k,N))
section attack_states:
  attack_state two(N,M) := iknows(scrypt(k,N)).iknows(scrypt(k,M)) & not(equal(N,M))
)";
  const Result result = check_source("m.if", text, {.prove = true});
  CHECK(result.verdict == Verdict::attack);
  CHECK(mentions(notes_of(result), "each copy of a session has a new set"));
}

TEST_CASE("A power in the state at a loop may take an exponent off") {
  const std::string text = R"(section signature:
  state_roots: agent * message * nat -> fact
section types:
  A, a, i: agent
  k, s, m, n, o, p: text
  Next, Root, X, Y, Z, W, start: message
  SID, 3: nat
section inits:
  initial_state init1 := iknows(start).iknows(m).iknows(n).iknows(o).iknows(p).state_roots(a,m,3)
section rules:
  step extract(A,Root,Next,SID) :=
    state_roots(A,exp(Root,k),SID).iknows(Next) => state_roots(A,Next,SID).iknows(Root)
section attack_states:
  attack_state all_four(X,Y,Z,W) := iknows(X).iknows(Y).iknows(Z).iknows(W)
    & equal(exp(X,k),m) & equal(exp(Y,k),n) & equal(exp(Z,k),o) & equal(exp(W,k),p)
)";
  expect_no_proof("m.if", text, {.loops = 4});
}

TEST_CASE("The backward search does not rule out what blinding gives") {
  const std::string text =
      script_model({"RCV(X') & not(X' = c1) => SND(exp(X',n1))", "RCV(exp(c1,n1)) => SND(s)"});
  CHECK(check_source("m.hlpsl", text, {.untyped = true, .intruder_keys = true}).verdict == Verdict::attack);
  const std::string known_pair = replaced(text, "inv(q)", "inv(q), q");
  CHECK(check_source("m.hlpsl", known_pair, {.untyped = true}).verdict == Verdict::attack);
  CHECK(check_source("m.hlpsl", text, {.untyped = true}).verdict == Verdict::no_attack);
}

TEST_CASE("A false proof does not survive the second opinion") {
  const auto settle_after_forging = [](const std::string& text, const ReadAgain& read_again) {
    const Protocol protocol = protocol_of(text);
    const Options options = options_of_model(text);
    Budget budget;
    Result result = check(protocol, options, budget);
    REQUIRE(result.verdict == Verdict::no_attack);
    record_proof(result.goals.at(0));
    settle_goals(protocol, options, budget, result, read_again);
  };
  const std::string wrapped = "RCV(start) => SND({{s}_k1}_k1)";
  CHECK_THROWS_AS(settle_after_forging(script_model({wrapped, "RCV({X'}_k1) => SND(X')"}), {}),
                  InternalError);
  CHECK_THROWS_AS(settle_after_forging(script_model({wrapped, "*RCV({X'}_k1) => SND(X')"}, "--loops 1"), {}),
                  InternalError);
  // Only the reader makes the session that has this attack.
  const std::string changing =
      party("B := A", "Guests := cons(i, Guests)", R"(/\_{in(B, Guests)} host(A, B, Guests, S, R))");
  CHECK_NOTHROW(settle_after_forging(changing, {}));
  CHECK_THROWS_AS(
      settle_after_forging(changing,
                           [&](unsigned sessions) {
                             CHECK(sessions == 4);
                             return protocol_of(formatted("% --sessions {}\n{}", sessions, changing));
                           }),
      InternalError);
}

TEST_CASE("--prove searches every proved goal again") {
  for (const char* file : {"protocols/nsl.hlpsl", "protocols/anb/nsl.AnB", "protocols/spdl/nsl.spdl"}) {
    const Result result = check_source(file, file_text(file), {.prove = true});
    CHECK(result.verdict == Verdict::no_attack);
    CHECK(statistic_of(result.statistics, "goals_searched_to_the_end") ==
          std::to_string(result.goals.size()));
  }
}

}  // namespace
}  // namespace sate::testing
