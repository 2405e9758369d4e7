// The primitives of AVISPA's prelude, with which every store of terms starts. HLPSL, IF and AnB use these
// rows as they are, and SPDL has its own rules for crypt.
//
//   constructors   crypt(k, m)   scrypt(k, m)   apply(f, m)
//   destructors    decrypt(crypt(k, m), inv(k)) -> m
//                  decrypt(scrypt(k, m), k) -> m
//
// A signature {m}inv(k) needs no rule of its own, since inv(inv(k)) is k. Only readers and printers name
// these constructors.
#pragma once

#include <array>

#include "sate/term.hpp"

namespace sate {

inline constexpr std::array prelude_constructors{sym::crypt, sym::scrypt, sym::apply};

void declare_prelude(Terms& terms);
// Adds the rule that `opener` gets m out of cipher(key, m).
void declare_cipher(Terms& terms, Symbol cipher, TermId key, TermId opener);

inline bool is_cipher(const Terms& terms, TermId term) {
  return terms.is(term, sym::crypt) || terms.is(term, sym::scrypt);
}

}  // namespace sate
