// The intruder as a new user in the place of one agent of a session.
//
// This insider never gets a secret of that agent. Each is replaced by a constant of the insider's own, both
// in its hands and in those of the other roles of its session. Of a secret that others keep, the insider gets
// only what is derived from its own name or keys, such as h(i.master) or a certificate.
//
// What the other agents keep among themselves stays as it is in the honest session, since an insider's attack
// usually rests on that.
#pragma once

#include <string>
#include <vector>

#include "frontend/hlpsl/insiders/cast.hpp"

namespace sate::hlpsl::insiders {

struct Identity {
  IdMap<TermId, TermId> replacements;  // of constants; the agent becomes i
  std::vector<TermId> pools;           // sets of keys; the new session has copies with the insider's keys
  std::vector<TermId> knowledge;
  std::vector<TermId> withheld;      // secrets that the insider would need, but that no call can replace
  std::vector<std::string> guesses;  // the choices that the model does not settle, each a sentence
  std::string obstacle;              // why the insider cannot take this place, if it cannot

  TermId renamed(Terms& terms, TermId term) const;
};

// Appends the constants that it makes to `declared`, and uses those again that are there.
Identity identity_for(const World& world, const Cast& cast, const Member& member,
                      std::vector<TermId>& declared);

}  // namespace sate::hlpsl::insiders
