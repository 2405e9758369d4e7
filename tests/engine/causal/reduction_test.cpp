// Equal instances are unrolled once and merged in the approximation. These are the cases in which that must
// not hide what tells them apart.
#include "sate/format.hpp"
#include "tests/engine/causal/models.hpp"
#include "tests/support/catch.hpp"

namespace sate::testing {

TEST_CASE("equal instances may receive different exponents") {
  constexpr std::string_view signs =
      R"(1. State = 0 /\ RCV(N') =|> State' := 1 /\ SND({exp(exp(c, N'), g)}_K)
         2. State = 1 /\ RCV({exp(exp(c, N), d)}_K) /\ N /= d =|> State' := 2 /\ S' := new() /\ SND(S')
              /\ secret(S', sec, {A,B}))";
  constexpr std::string_view tells = R"(1. State = 0 /\ RCV(start) =|> State' := 1 /\ SND(d))";
  CHECK(checked(two_roles(signs, tells, 1)).verdict == Verdict::no_attack);
  CHECK(checked(two_roles(signs, tells, 2)).verdict == Verdict::attack);
}

TEST_CASE("instances are not equal if an enumeration deep in a type tells their constants apart") {
  const std::string model = formatted(R"(
    role teller(A: agent, T: text.({{red,blue}}.text), SND, RCV: channel(dy)) played_by A def=
      local State: nat, S: text init State := 0
      transition 1. State = 0 /\ RCV(start) =|> State' := 1 /\ S' := new() /\ SND(S') /\ secret(S', sec, {{A}})
    end role
    role environment() def=
      local C: channel(dy) const a: agent, n, green, red, blue: text, sec: protocol_id
      intruder_knowledge = {{a}} composition {}
    end role
    goal secrecy_of sec end goal environment())",
                                      GENERATE(R"(teller(a, n.green.n, C, C) /\ teller(a, n.blue.n, C, C))",
                                               R"(teller(a, n.blue.n, C, C) /\ teller(a, n.green.n, C, C))"));
  const Result result = checked(model);
  CHECK(result.verdict == Verdict::attack);
  CHECK(result.dead_transitions.empty());
}

TEST_CASE("a variable that equals one of an enumeration type has a value of both types") {
  const Result result = checked(R"(
    role picky(A: agent, SND, RCV: channel(dy)) played_by A def=
      local State: nat, X: message, T, U: text init State := 0
      transition 1. State = 0 /\ RCV(h(X')) /\ X' = T' /\ not(T' = U') =|> State' := 1 /\ SND(h(X'))
    end role
    role listed(A: agent, SND, RCV: channel(dy)) played_by A def=
      local State: nat, E: {red} init State := 0
      transition 1. State = 0 /\ RCV(h(E')) =|> State' := 1 /\ SND(h(E'))
    end role
    role environment() def=
      local C: channel(dy) const a: agent, red: text, h: hash_func
      intruder_knowledge = {a, h, red} composition picky(a, C, C) /\ listed(a, C, C)
    end role
    goal end goal environment())");
  REQUIRE(result.dead_transitions.size() == 1);
  CHECK(result.dead_transitions[0].role == "picky");
}

TEST_CASE("a role with too many paths gets a lower loop bound, in the honest run too") {
  std::string commands;
  for (int command = 1; command <= 10; ++command)
    commands += formatted("{0}. State = 0 /\\ RCV({0}) =|> SND(H({0}))\n", command + 10);
  const std::string model = two_roles(commands, R"(1. State = 0 /\ RCV(start) =|> State' := 1)");
  Options options;
  // Commands that leave the state alone are unrolled side by side, and then there are few paths.
  CHECK(checked(model, options).bounds.at(1).value == 3);
  options.turn_off(Reduction::symmetry);
  const Result result = checked(model, options);
  CHECK(result.verdict == Verdict::no_attack);
  CHECK(result.bounds.at(1).value == 1);
}

}  // namespace sate::testing
