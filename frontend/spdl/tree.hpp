// The kinds of node in the syntax tree of SPDL.
#pragma once

#include <cstdint>

#include "frontend/syntax/tree.hpp"

namespace sate::spdl {

enum class Kind : std::uint8_t {
  error,  // stands for text that was skipped after a syntax error
  name,
  string,
  list,
  // Terms. A list is a tuple.
  call,        // the function, then the list of its arguments
  encryption,  // the list of the contents, then the key
  // Blocks.
  protocol,  // a list of its name and the list of its roles, then its statements
  role,      // a list of its name, then its statements
  // Declarations of names: the list of the names, then that of their types.
  constant,
  secret,
  fresh,
  variable,
  hash_function,
  user_type,
  // Other statements. Each has the list of its terms as its last child.
  inverse_keys,
  inverse_key_functions,
  compromised,
  untrusted,
  knows,
  macro,  // its name comes first
  run,    // the names of a protocol and a role come first
  option,
  // Events. A label comes first, if there is one.
  send,
  recv,
  claim,
  match,
  not_match,
};

using Node = syntax::Node<Kind>;

}  // namespace sate::spdl
