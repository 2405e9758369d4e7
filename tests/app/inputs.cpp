#include "tests/app/inputs.hpp"

#include "sate/format.hpp"

namespace sate::testing {
namespace {

constexpr std::string_view rooms = R"(sort(room).
constant(hall,room). constant(stairs,room). constant(attic,room).
constant(at(room),fluent). constant(door(room,room),fluent). constant(go(room,room),action).
facts([at(hall), door(hall,stairs), door(stairs,attic)]).
action(go(From,To), true, [at(From), door(From,To)], [at(To)], [at(From)]).
goal([at(attic)]).
)";

std::string lamp() {
  std::string text = "begin_version\n3\nend_version\nbegin_metric\n0\nend_metric\n1\n";
  text += "begin_variable\nlamp\n-1\n3\nAtom boxed()\nAtom plugged()\nAtom lit()\nend_variable\n0\n";
  text += "begin_state\n0\nend_state\nbegin_goal\n1\n0 2\nend_goal\n2\n";
  text += "begin_operator\nplug lamp\n0\n1\n0 0 0 1\n1\nend_operator\n";
  return text + "begin_operator\nlight lamp\n0\n1\n0 0 1 2\n1\nend_operator\n0\n";
}

// One pigeon more than there are holes, in the initial state.
std::string pigeons() {
  constexpr int holes = 24;
  constexpr int variables = (holes + 1) * holes;
  std::string clauses;
  for (int pigeon = 0; pigeon <= holes; ++pigeon) {
    for (int hole = 1; hole <= holes; ++hole) clauses += formatted("{} ", pigeon * holes + hole);
    clauses += "0\n";
    for (int other = 0; other < pigeon; ++other)
      for (int hole = 1; hole <= holes; ++hole)
        clauses += formatted("-{} -{} 0\n", pigeon * holes + hole, other * holes + hole);
  }
  return formatted("i cnf {0} {1}\n{2}u cnf {0} 0\ng cnf {0} 0\nt cnf {3} 0\n", variables,
                   (holes + 1) * (1 + holes * holes / 2), clauses, 2 * variables);
}

}  // namespace

std::string one_message(std::string_view sent, std::string_view awaited) {
  return formatted(R"(role sender(A, B: agent, K: symmetric_key, Snd, Rcv: channel(dy)) played_by A def=
  local State: nat, S: text
  init State := 0
  transition
    1. State = 0 /\ Rcv(start) =|>
       State' := 1 /\ S' := new() /\ Snd({})
       /\ secret(S', sec, {{A, B}})
end role

role receiver(A, B: agent, K: symmetric_key, Snd, Rcv: channel(dy)) played_by B def=
  local State: nat, S: text
  init State := 0
  transition
    1. State = 0 /\ Rcv({}) =|> State' := 1
end role

role environment() def=
  local Snd, Rcv: channel(dy)
  const a, b: agent, k: symmetric_key, sec: protocol_id
  intruder_knowledge = {{a, b}}
  composition sender(a, b, k, Snd, Rcv) /\ receiver(a, b, k, Snd, Rcv)
end role

goal secrecy_of sec end goal

environment()
)",
                   sent, awaited);
}

Inputs::Inputs() {
  write("leak.hlpsl", one_message("A.S'", "A.S'"));
  write("safe.hlpsl", one_message("{A.S'}_K", "{A.S'}_K"));
  write("stuck.hlpsl", one_message("{A.S'}_K", "{B.S'}_K"));
  write("rooms.sate", rooms);
  write("lamp.sas", lamp());
  write("bit.dimspec", "i cnf 1 1\n-1 0\nu cnf 1 0\ng cnf 1 1\n1 0\nt cnf 2 2\n1 2 0\n-1 -2 0\n");
  write("pigeons.dimspec", pigeons());
}

}  // namespace sate::testing
