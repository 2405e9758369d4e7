// A one-role HLPSL model from a few lines "GUARD => ACTIONS", which run in order. A line that starts with
// * is a loop: it may run any number of times before the next. The goal is the secrecy of s.
//
// The intruder knows a, c1, c2, g, h, p and inv(q). It does not know s, n1 to n3, k1 to k3, f, q or inv(p).
// X, Y and Z are messages, T, U and V texts, P a public key, L a set of texts and M a set of messages.
#pragma once

#include <string>
#include <vector>

#include "frontend/anb/read.hpp"
#include "frontend/language.hpp"
#include "sate/budget.hpp"
#include "sate/format.hpp"
#include "sate/protocol.hpp"
#include "sate/transform/compromise/compromise.hpp"
#include "tests/support/random_protocol.hpp"
#include "tests/support/rows.hpp"

namespace sate {

inline std::string script_model(const std::vector<std::string>& lines, std::string_view flags = {}) {
  std::string transitions = "0. State = 0 /\\ RCV(start) =|> State' := 1 /\\ secret(s,sec,{A})\n";
  unsigned state = 1;
  unsigned label = 0;
  for (const std::string& line : lines) {
    const std::size_t start = line.starts_with('*') ? 1 : 0;
    const std::size_t arrow = line.find(" => ");
    const unsigned from = start == 1 ? state : state++;
    transitions += formatted("{}. State = {} /\\ {} =|> State' := {} /\\ {}\n", ++label, from,
                             line.substr(start, arrow - start), state, line.substr(arrow + 4));
  }
  for (std::size_t mark = transitions.find('&'); mark != std::string::npos; mark = transitions.find('&'))
    transitions.replace(mark, 1, "/\\");
  return formatted(R"(% check {}
role actor(A : agent, SND, RCV : channel(dy)) played_by A def=
local State : nat, X, Y, Z : message, T, U, V : text, P : public_key, L : text set, M : message set
const s, n1, n2, n3, c1, c2, g : text, k1, k2, k3 : symmetric_key, p, q : public_key, f, h : hash_func
init State := 0 /\ L := {{}} /\ M := {{}}
transition
{}end role
role environment() def=
local S, R : channel(dy)
const a : agent, sec : protocol_id
intruder_knowledge = {{a, c1, c2, g, h, p, inv(q)}}
composition actor(a,S,R)
end role
goal secrecy_of sec end goal
environment()
)",
                   flags, transitions);
}

// A model in any language with roles, and with the primitives of rows.hpp.
inline Protocol protocol_of(const Source& source, const Options& options) {
  Budget budget;
  const Reader<Protocol> read = std::get<Reader<Protocol>>(language_of(source).reader);
  Protocol protocol = read == read_anb
                          ? read_anb_with(store_with_rows(source.text()), source, options, budget)
                          : read(source, options, budget);
  apply_rows(protocol, source.text());
  return compromised(std::move(protocol), options, budget);
}

// The same, with the options that its first line names.
inline Protocol protocol_of(const std::string& text) {
  return protocol_of(Source("model", text), options_of_model(text));
}

}  // namespace sate
