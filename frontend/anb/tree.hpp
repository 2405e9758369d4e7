// The kinds of node in the syntax tree of an AnB file.
#pragma once

#include <algorithm>
#include <cstdint>

#include "frontend/syntax/tree.hpp"

namespace sate::anb {

enum class Kind : std::uint8_t {
  error,  // stands for text that was skipped after a syntax error
  name,
  list,
  // Terms. A message is a list of them.
  call,        // the function, then its arguments
  asymmetric,  // the message, then the key
  symmetric,
  // The parts of a file.
  declaration,  // the type, then the names
  definition,   // a list of the name and its parameters, then the message
  entry,        // the role, then what it knows
  unequal,
  pseudonym,  // the name between the brackets
  arrow,
  transmission,    // the sender, the arrow, the recipient and the message; it is an action or a goal
  authentication,  // the checker, the peer and the message
  weak_authentication,
  secret,  // the message, then the peers
  guessable_secret,
  goal_at,  // a goal, then the number of an action
};

using Node = syntax::Node<Kind>;

inline bool is_damaged(const Node& node) {
  return node.kind == Kind::error || std::ranges::any_of(node.children, is_damaged);
}

}  // namespace sate::anb
