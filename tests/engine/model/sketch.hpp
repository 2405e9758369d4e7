// Small protocols with phases, parents and injective queries, written in the terms of
// tests/support/terms.hpp.
//
// A step is a list of words: `in:M` and `out:M` receive and send, `new:N` makes a fresh value, `phase:1` sets
// the phase, and `event:f(M)` adds the fact f(M,O) with a fresh O.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sate/protocol.hpp"
#include "sate/result.hpp"

namespace sate::testing {

struct RoleSketch {
  std::vector<std::string> steps;
  Multiplicity multiplicity = Multiplicity::many;
  std::optional<Parent> parent;
};

enum class Asked : std::uint8_t {
  secrecy,              // claim(M), and the intruder knows M  ==>  false
  agreement,            // accepted(M)  ==>  offered(M)
  injective_agreement,  // accepted(M)  ==>  injective offered(M)
};

struct Sketch {
  // The roles are r0, r1 and so on, and their steps s0, s1. There is a goal for each of `asked`.
  Protocol with_sessions(unsigned sessions) const;

  std::vector<RoleSketch> roles;
  std::vector<Asked> asked{Asked::secrecy};
  std::vector<std::string> knowledge;
  unsigned last_phase = any_phase;  // of the goals
  std::string rows;                 // of the signature, as in tests/support/rows.hpp
};

// Adds the roles after those that the protocol has.
void add_roles(Protocol& protocol, const std::vector<RoleSketch>& roles);

bool is_proved(const Protocol& protocol, std::size_t goal = 0, const Options& options = {});

// The prover proves the first goal, and neither search finds an attack on it.
void expect_proof(const Protocol& protocol);
// Both searches find an attack on the first goal, which the prover does not prove. Returns its steps.
std::vector<std::string> expect_attack(const Protocol& protocol);

}  // namespace sate::testing
