// Terms in the notations that people use for messages. Terms::show gives the prefix notation.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "sate/channels.hpp"
#include "sate/phrase.hpp"
#include "sate/term.hpp"

namespace sate {

struct TermPrinter {
  enum class Style : std::uint8_t {
    alice_and_bob,  // {Na, a}ki
    hlpsl,          // {Na.a}_ki
    hlpsl_source,   // the same for terms and types in a model, where a key that is a cipher has no brackets
    anb,            // {Na, a}pk(b), and {|Na|}k with a symmetric key
    applied,  // aenc((na, a), pk(skb)): every symbol before its arguments, as in the applied pi calculus
  };

  // Function symbols that a language writes as f(x), although the term is no application.
  struct Functions {
    std::vector<TermId> formats;       // f(x) is pair(f,x)
    std::vector<TermId> keys;          // f(x) is x encrypted with f
    std::vector<TermId> private_keys;  // to encrypt with such an f, or with f(x), is to sign
    ChannelKeys channels;              // a term that is made with these is written (a *->* b: M)
  };

  const Terms& terms;
  Style style;
  std::function<Phrase(TermId)> leaf;  // names a variable or a constant
  const Functions* functions = nullptr;
  // Whether the model has defined a name for a term. Such a term has a node even as a key, or as a bare list.
  std::function<bool(TermId)> is_defined = nullptr;

  Phrase write(TermId term) const;
  // The same with a pair in brackets, for use in a list or as an operand.
  Phrase item(TermId term) const;
};

// A type or a term as the author of an HLPSL model writes it.
std::string in_hlpsl(const Terms& terms, TermId term);

}  // namespace sate
