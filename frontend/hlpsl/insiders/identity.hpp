// The intruder as a new user in the place of one agent of a session.
//
// He never gets a secret of that agent. Each is replaced by a constant of his own, in his hands and in those
// of the other roles of his session. Of a secret that others keep, he gets only what is derived from his own
// name or keys, such as h(i.master) or a certificate.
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
  std::vector<TermId> pools;           // sets of keys, of which his session has a copy with his keys in it
  std::vector<TermId> knowledge;
  std::vector<TermId> withheld;      // secrets that he would need, but that no call can replace
  std::vector<std::string> guesses;  // the choices that the model does not settle, each a sentence
  std::string obstacle;              // why he cannot take this place, if he cannot

  TermId renamed(Terms& terms, TermId term) const;
};

// Appends the constants that it makes to `declared`, and uses those again that are there.
Identity identity_for(const World& world, const Cast& cast, const Member& member,
                      std::vector<TermId>& declared);

}  // namespace sate::hlpsl::insiders
