// Terms in the notations that people use for messages. Terms::show gives the prefix notation.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "sate/term.hpp"

namespace sate {

struct TermPrinter {
  enum class Style : std::uint8_t {
    alice_and_bob,  // {Na, a}ki
    hlpsl,          // {Na.a}_ki
    hlpsl_source,   // the same for terms and types in a model, where a key that is a cipher has no brackets
  };

  const Terms& terms;
  Style style;
  std::function<std::string(TermId)> leaf;  // names a variable or a constant

  std::string write(TermId term) const;
  // The same with a pair in brackets, for use in a list or as an operand.
  std::string item(TermId term) const;
};

// A type or a term as the author of an HLPSL model writes it.
std::string in_hlpsl(const Terms& terms, TermId term);

}  // namespace sate
