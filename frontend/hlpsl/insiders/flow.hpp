// Who is told a value when nobody interferes. A field that one role sends is followed to the variable that
// another role reads in the same place of a like message, and from there to wherever that role sends it on.
//
//   alice   Snd({B.Data}_Kas)
//   server  Rcv({B.X'}_Kas) =|> Snd({A.X'}_Kbs)
//   bob     Rcv({A.Y'}_Kbs)                        so the server and bob are told Data, and nobody Kas
#pragma once

#include "frontend/hlpsl/insiders/cast.hpp"

namespace sate::hlpsl::insiders {

// A value is `perhaps` told if it gets there only where a key that was learnt in the run is taken for a key
// that the other role writes differently.
enum class Told { no, perhaps, yes };

Told how_told(const World& world, const Cast& cast, const Member& member, TermId value);

}  // namespace sate::hlpsl::insiders
