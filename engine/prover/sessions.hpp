// What it means to have more sessions. A copy of a session has the same roles, agents and keys. Its instances
// get new ids, and the sets that are not `shared_sets` are new too, with the same initial elements.
#pragma once

#include <algorithm>

#include "engine/prover/paths.hpp"

namespace sate::prover {

inline bool is_set(const Terms& terms, TermId term) {
  return terms.op(term) == Op::constant && terms.head(terms.type(term)) == sym::set;
}

struct SessionKinds {
  std::vector<unsigned> by_instance;     // two sessions are of one kind if each is a copy of the other
  std::vector<std::uint32_t> originals;  // the instances of the first session of each kind
};

SessionKinds session_kinds(const Protocol& protocol);

// A set of kinds has a bit for each. The last bit stands for all further ones.
inline std::uint64_t bit_of_kind(unsigned kind) { return std::uint64_t{1} << std::min(kind, 63U); }

// Whether a copy of some session gets a set anew.
bool has_own_sets(const Protocol& protocol);

// The protocol with `copies` more sessions of each of these kinds.
Protocol with_copies(Protocol protocol, std::uint64_t kinds_to_copy, unsigned copies);

}  // namespace sate::prover
