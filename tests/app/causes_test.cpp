// The report as a student reads it: one message for a mistake, in few and short lines.
#include <sstream>

#include "frontend/text.hpp"
#include "tests/app/expect.hpp"

namespace sate::testing {
namespace {

// The transitions of role one start on line 3, and those of role two three lines after them.
std::string pair_of_roles(std::string_view first, std::string_view second,
                          std::string_view goals = "secrecy_of s") {
  const auto role = [](std::string_view name, char player, std::string_view transitions) {
    return formatted(
        "role {}(A, B: agent, K: symmetric_key, H: hash_func, Snd, Rcv: channel(dy)) played_by {} def=\n"
        "local State: nat, N, T, U: text, Any: message, Ticket: {{text.agent}}_symmetric_key init State := 0 "
        "transition\n{}\nend role\n",
        name, player, transitions);
  };
  return role("one", 'A', first) + role("two", 'B', second) +
         formatted(
             "role environment() def= local S, R: channel(dy) const a, b: agent, k: symmetric_key, h: "
             "hash_func, {}: protocol_id\n"
             "intruder_knowledge = {{a, b, h}} composition one(a, b, k, h, S, R) /\\ two(a, b, k, h, S, R) "
             "end role\n"
             "goal {} end goal environment()\n",
             goals.substr(goals.find(' ')), goals);
}

std::size_t occurrences_of(const std::string& text, std::string_view part) {
  std::size_t count = 0;
  for (std::size_t at = 0; (at = text.find(part, at)) != std::string::npos; at += part.size()) ++count;
  return count;
}

}  // namespace

TEST_CASE_METHOD(Inputs, "a mistake is reported once, before what follows from it, and --verbose has all") {
  write(
      "m.hlpsl",
      pair_of_roles(
          R"(1. State = 0 /\ Rcv(start) =|> State' := 1 /\ N' := new() /\ T' := H(N') /\ U' := H(T') /\ Snd({N'}_K)
2. State = 1 /\ Rcv(B) =|> State' := 2 /\ Snd({A.N}_K))",
          R"(1. State = 0 /\ Rcv({A.N'}_K) =|> State' := 1
2. State = 1 /\ Rcv(A) =|> State' := 2 /\ secret(N, s, {A,B}))"));
  const std::string report = expect_exit(*this, "sate m.hlpsl", 0).output;
  CHECK(occurrences_of(report, ": warning: ") == 1);
  expect_text(report,
              "  hint: declare T as message\n  likewise: U (line 3)\n"
              "  stops: one.2 (line 4): T holds h(N), which is not of its type text\n"
              "  then: two.1 (line 8) waits for a message: one.2 (line 4) would send it, but never fires\n"
              "  so 3 transitions never fire and 1 goal is never exercised\n");
  CHECK(occurrences_of(expect_exit(*this, "sate -v m.hlpsl", 0).output, ": warning: ") == 6);
  const Json all = expect_json(*this, "sate m.hlpsl", 0);
  CHECK(all["warnings"][0]["cause"].is_null());
  CHECK(all["dead_transitions"][0]["cause"]["column"] == all["warnings"][0]["column"]);
  CHECK(all["dead_transitions"][1]["cause"]["line"] == 4);
  CHECK(all["goals"][0]["cause"]["line"] == 9);
}

TEST_CASE_METHOD(Inputs, "the parts in which two messages differ are underlined") {
  write(
      "m.hlpsl",
      pair_of_roles(
          R"(1. State = 0 /\ Rcv(start) =|> State' := 1 /\ N' := new() /\ Ticket' := {N'.A}_K /\ Snd({Ticket'.H(A)}_K))",
          R"(1. State = 0 /\ Rcv({Ticket'.H(B)}_K) =|> State' := 1 /\ secret(K, s, {A,B}))"));
  expect_text(expect_exit(*this, "sate m.hlpsl", 0).output,
              "  waits for:     {Ticket'.H(B)}_K\n                            ^\n"
              "  nearest sent:  {Ticket'.H(A)}_K\n                            ^\n");
}

TEST_CASE_METHOD(Inputs,
                 "JSON has the range that was saved, and the caret stands under the text that is read") {
  write("m.hlpsl", pair_of_roles("1. State = 0 ∧ Rcv(start) =|> State' := 1",
                                 "1. State = 0 ∧ Rcv(Oﬃce) =|> State' := 1"));
  const Ran ran = expect_exit(*this, "sate m.hlpsl --format json", 2);
  expect_text(ran.errors,
              "| 1. State = 0 /\\ Rcv(Office) =|> State' := 1\n      |                     ^~~~~~\n");
  const Json error = Json::parse(ran.output)["errors"][0];
  CHECK(error["column"] == 20);
  CHECK(error["end_line"] == error["line"]);
  CHECK(error["end_column"] == 24);
}

TEST_CASE_METHOD(Inputs, "errors of one kind are grouped, but not in JSON") {
  write("m.hlpsl", pair_of_roles(R"(1. State = 0 /\\ Rcv(start) =|> State' := 1)",
                                 R"(1. State = 0 /\\ Rcv(A) =|> State' := 1)"));
  const Ran ran = expect_exit(*this, "sate m.hlpsl --format json", 2);
  CHECK(occurrences_of(ran.errors, ": error: ") == 1);
  expect_text(ran.errors, "  likewise: line 7\n");
  CHECK(Json::parse(ran.output)["errors"].size() == 2);
}

TEST_CASE_METHOD(Inputs, "a long report keeps to 80 lines of 160 columns, and says what it leaves out") {
  std::string transitions;
  std::string goals = "secrecy_of s0";
  for (unsigned number = 0; number < 40; ++number) {
    transitions += formatted(
        "{0}. State = 0 /\\ Rcv(A) =|> State' := 1 /\\ N' := new() /\\ Snd(N'.{1}) /\\ secret(N', s{0}, "
        "{{A,B}})\n",
        number, joined(std::vector<std::string>(60 + number, "A"), "."));
    if (number > 0) goals += formatted(", s{}", number);
  }
  write("m.hlpsl",
        pair_of_roles(transitions, "1. State = 0 /\\ Rcv(start) =|> State' := 1 /\\ Snd(A)", goals));
  const std::string report = expect_exit(*this, "sate m.hlpsl", 1).output;
  CHECK(occurrences_of(report, "\n") <= 80);
  std::istringstream lines(report);
  for (std::string line; std::getline(lines, line);) CHECK(characters_in(line) <= 160);
  expect_text(report, formatted("\n{} more attacks: --verbose", 40 - occurrences_of(report, "\nAttack on ")));
  expect_text(report, "secrecy_of_s39");
  CHECK(occurrences_of(expect_exit(*this, "sate -v m.hlpsl", 1).output, "\nAttack on ") == 40);
}

TEST_CASE_METHOD(Inputs, "an attack that extends another shows only its further steps") {
  expect_text(expect_exit(*this, "sate protocols/nspk.hlpsl", 1).output,
              "  steps 1 to 5 as in the attack on secrecy_of_nb\n  6. ");
}

TEST_CASE_METHOD(Inputs, "a Kerberos client gets the ticket that was issued to it, and no older one") {
  const std::string report = expect_exit(*this, "sate protocols/kerberos.hlpsl", 1).output;
  expect_text(report, "-> c    : {c, s, Kcs}kgs, {s, Kcs, N2}Kcg\n");
  expect_text(report, "-> i(s) : {c, s, Kcs}kgs, {c, T2}Kcs\n");
}

TEST_CASE_METHOD(Inputs,
                 "a ticket that an agent cannot check is the real one, and goes by its variable's name") {
  const std::string padding = joined(std::vector<std::string>(24, "A"), ".");
  write(
      "m.hlpsl",
      pair_of_roles(
          formatted(
              R"(1. State = 0 /\ Rcv(start) =|> State' := 1 /\ N' := new() /\ T' := new() /\ Snd({{N'.{0}}}_K.{{T'}}_K) /\ secret(T', s, {{A,B}}))",
              padding),
          R"(1. State = 0 /\ Rcv(Any'.{T'}_K) =|> State' := 1 /\ Snd(Any'.T'))"));
  const std::string report = expect_exit(*this, "sate m.hlpsl", 1).output;
  expect_text(report, " : Any, {T}k\n");
  expect_text(report, "  where Any = {N, a, a, ");
  CHECK_FALSE(mentions(report, "Any_i"));
}

TEST_CASE_METHOD(Inputs, "a test that IF writes into the state fact is blamed, and not the message") {
  const auto report_on = [&](std::string_view pattern) {
    write("m.if", formatted("section signature:\nstate_clerk: agent * nat * message * message * nat -> fact\n"
                            "section types:\na, A: agent\n0, 1, 7, SID: nat\nt, u, N, M: text\n"
                            "section inits:\ninitial_state init1 := iknows(a).state_clerk(a,0,t,u,7)\n"
                            "section rules:\nstep sell (A,N,M,SID) :=\n"
                            "state_clerk(A,0,N,{},SID).iknows(A) => state_clerk(A,1,N,N,SID).sold(N)\n"
                            "section attack_states:\nattack_state leak (N) := sold(N).iknows(N)\n",
                            pattern));
    return expect_exit(*this, "sate m.if", 0).output;
  };
  expect_text(report_on("N"), "argument 4 of its state must be N, which is t, but it is u");
  expect_text(report_on("pair(M,M)"), "argument 4 of its state must be M.M, but it is u");
}

}  // namespace sate::testing
