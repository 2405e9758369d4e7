// The Needham-Schroeder public-key protocol, and Lowe's attack on it as the reference search finds it.
#pragma once

#include "sate/replay/protocol/replay.hpp"
#include "sate/result.hpp"
#include "tests/support/reference/search.hpp"
#include "tests/support/script.hpp"

namespace sate {

inline constexpr const char* needham_schroeder = R"(
role alice(A, B : agent, Ka, Kb : public_key, SND, RCV : channel(dy)) played_by A def=
local State : nat, Na, Nb : text
init State := 0
transition
1. State = 0 /\ RCV(start) =|> State' := 1 /\ Na' := new() /\ SND({Na'.A}_Kb) /\ witness(A,B,na,Na')
2. State = 1 /\ RCV({Na.Nb'}_Ka) =|> State' := 2 /\ SND({Nb'}_Kb)
end role
role bob(A, B : agent, Ka, Kb : public_key, SND, RCV : channel(dy)) played_by B def=
local State : nat, Na, Nb : text
init State := 0
transition
1. State = 0 /\ RCV({Na'.A}_Kb) =|> State' := 1 /\ Nb' := new() /\ SND({Na'.Nb'}_Ka) /\ secret(Nb',nb,{A,B})
2. State = 1 /\ RCV({Nb}_Kb) =|> State' := 2 /\ request(B,A,na,Na)
end role
role session(A, B : agent, Ka, Kb : public_key) def=
local SA, RA, SB, RB : channel(dy)
composition alice(A,B,Ka,Kb,SA,RA) /\ bob(A,B,Ka,Kb,SB,RB)
end role
role environment() def=
const a, b : agent, ka, kb, ki : public_key, na, nb : protocol_id
intruder_knowledge = {a, b, ka, kb, ki, inv(ki)}
composition session(a,b,ka,kb) /\ session(a,i,ka,ki)
end role
goal secrecy_of nb authentication_on na end goal
environment()
)";

inline Run reference_attack(Protocol& protocol, std::size_t goal = 0, const Options& options = {}) {
  return reference::search(protocol, options, 200'000).attacks.at(goal).run.value();
}

inline Run minimal_attack(Protocol& protocol, std::size_t goal = 0) {
  return shortened(protocol, reference_attack(protocol, goal), {}, Budget());
}

inline std::vector<std::string> arrows_of(const Trace& trace) {
  std::vector<std::string> lines;
  for (const Step& step : trace.steps)
    for (const Arrow& arrow : step.arrows)
      lines.push_back(formatted("{} -> {} : {}", arrow.from, arrow.to, arrow.message));
  return lines;
}

}  // namespace sate
