// The syntax tree of HLPSL and of IF. One kind of node serves both languages and every construct.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "frontend/characters.hpp"

namespace sate::avispa {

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

struct Node {
  Kind kind = Kind::error;
  std::uint32_t depth = 0;
  std::string_view text;  // a view into the source, which is also the node's place
  std::vector<Node> children;

  const Node& operator[](std::size_t position) const { return children[position]; }
  std::size_t size() const { return children.size(); }
  bool calls(std::string_view function) const { return kind == Kind::call && children[0].text == function; }
};

}  // namespace sate::avispa
