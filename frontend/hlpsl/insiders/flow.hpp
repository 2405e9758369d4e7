// Who is told a constant when nobody interferes. A field that one role sends is followed to the variable that
// another role reads in the same place of a like message, and from there to wherever that role sends it on.
//
//   alice   Snd({B.Data}_Kas)
//   server  Rcv({B.X'}_Kas) =|> Snd({A.X'}_Kbs)
//   bob     Rcv({A.Y'}_Kbs)                        so the server and bob are told Data, and nobody Kas
#pragma once

#include "frontend/hlpsl/insiders/cast.hpp"

namespace sate::hlpsl::insiders {

bool is_told(const World& world, const Cast& cast, const Member& member, TermId constant);

}  // namespace sate::hlpsl::insiders
