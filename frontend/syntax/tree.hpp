// The syntax tree that every grammar builds. A language supplies `Kind`, an enumeration of its constructs.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <memory_resource>
#include <span>
#include <string_view>

#include "frontend/characters.hpp"

namespace sate::syntax {

// The word, numeral or quoted atom that `text` starts with; empty if it starts with anything else.
inline std::string_view leading_name(std::string_view text) {
  if (text.starts_with('\'')) return text.substr(1, text.find('\'', 1) - 1);
  return {text.begin(), std::ranges::find_if_not(text, [](char c) { return is_name_character(c); })};
}

template <class Kind>
struct Node {
  Kind kind{};
  std::uint32_t depth = 0;  // 0 for a leaf
  std::string_view text;    // from its first token to its last: a view into the source, and so also its place
  std::span<const Node> children;

  const Node& operator[](std::size_t position) const { return children[position]; }
  std::size_t size() const { return children.size(); }
  std::string_view name() const { return leading_name(text); }
  // The name, or else the first character, for a message that should not underline the whole node.
  std::string_view mark() const { return name().empty() ? text.substr(0, 1) : name(); }
  // For a language whose calls have the function as their first child, and the arguments after it.
  std::span<const Node> arguments() const { return children.subspan(children.empty() ? 0 : 1); }
  bool calls(std::string_view function) const { return kind == Kind::call && children[0].text == function; }
};

// A root with the memory that holds all nodes below it.
template <class Kind>
struct Tree {
  Node<Kind> root;
  std::unique_ptr<std::pmr::monotonic_buffer_resource> memory;
};

}  // namespace sate::syntax
