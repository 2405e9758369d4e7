// Tells whether a session that is unfolded once more is a copy of itself. The main role's sets are
// references, so the `init` of one session can change what a later one finds:
//
//   role node(A, Members) ... init Members := cons(A, Members)
//                             composition /\_{in(B, Members)} talk(A, B)
//
// In node(a, M) /\ node(i, M), a talks only to herself. A third session node(a, M) would talk to i too.
//
// A session is a function of its arguments and of the elements of the shared sets that it reads. So it is
// repeated exactly if no session changes a set that one reads. The initial state then stays the same too,
// unless sessions both add to a set and take from it, in which case the last of them decides.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sate/hash.hpp"
#include "sate/term.hpp"

namespace sate::hlpsl {

enum class SetUse : std::uint8_t { creation, spec, insertion, removal };

struct SessionCopies {
  bool is_in_session = false;             // what is done while this holds is done again for each copy
  IdMap<TermId, SetUse> first_uses;       // by a session
  std::optional<std::string> difference;  // as Protocol::why_copies_differ

  void note(SetUse use, TermId set);
  // All sets that no session has made: those of the main role, the constants, and the dummy.
  std::vector<TermId> shared_sets(const Terms& terms) const;
};

}  // namespace sate::hlpsl
