// The kinds of node in the syntax trees of HLPSL and of AVISPA IF.
#pragma once

#include <cstdint>

#include "frontend/syntax/tree.hpp"

namespace sate::protocol {

enum class Kind : std::uint8_t {
  error,  // stands for text that was skipped after a syntax error
  name,
  list,
  // Terms, types and conditions. An operator's children are its operands.
  primed,
  call,  // the function, then its arguments
  group,
  braces,
  encryption,  // the braces, then the key
  concatenation,
  set_of,
  function_type,
  equal,
  unequal,
  at_most,
  assignment,
  // Parts of a file.
  declaration,  // a list of names, then their type
  signature,    // in IF, a name, the types of its arguments, then that of its result
  role,         // its name, then its parts
  parameters,
  player,
  locals,
  owns,
  constants,
  init,
  accept,
  knowledge,
  transitions,
  transition,  // a label, conditions and actions; in IF a name, its variables, left side, exists, right side
  composition,
  parallel,
  sequence,
  iteration,  // in(pattern, set), then what is repeated
  goals,
  goal,  // a keyword, then labels
  property,
  attack_state,
  ignored,
};

using Node = syntax::Node<Kind>;
using Tree = syntax::Tree<Kind>;

}  // namespace sate::protocol
