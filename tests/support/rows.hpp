// Primitives for a test model, as comment lines of its text:
//
//   % constructor aenc/2
//   % private constructor seal/1
//   % private constructor dh/2 commutes
//   % private constructor dh3/3 permutes
//   % build dh(X,Y) from pow(g,X) Y
//   % rule adec(aenc(M,pk(K)),K) -> M
//   % roots
//
// AnB has # for %. A name with a capital is a variable, and a constant has the type that terms.hpp gives it.
// HLPSL declares each constructor as a hash function, and writes aenc(M,K) as aenc(M.K).
#pragma once

#include <string_view>

#include "sate/protocol.hpp"

namespace sate {

// With the constructors and the subterm rules of the text.
Terms store_with_rows(std::string_view text);

// Gives a protocol that has been read from the text those of its rows that it lacks.
void apply_rows(Protocol& protocol, std::string_view text);

}  // namespace sate
