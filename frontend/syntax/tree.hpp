// A syntax tree in one array, in preorder: what the parsers of SATE and of the AVISS IF produce.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "frontend/characters.hpp"

namespace sate::syntax {

template <class Kind>
struct Node {
  Kind kind{};
  std::uint32_t size = 1;  // of the subtree
  std::string_view text;   // a view into the source; it may end in blanks

  // The word, numeral or quoted atom that the text starts with.
  std::string_view name() const {
    if (text.starts_with('\'')) return text.substr(1, text.find('\'', 1) - 1);
    std::size_t length = 0;
    while (length < text.size() && is_name_character(text[length])) ++length;
    return text.substr(0, length);
  }
  // What a message about the node points at.
  std::string_view mark() const { return name().empty() ? text.substr(0, 1) : name(); }

  template <class Visit>
  void for_each_child(Visit visit) const {
    for (const Node* child = this + 1; child != this + size; child += child->size) visit(*child);
  }
  std::vector<const Node*> children() const {
    std::vector<const Node*> found;
    for_each_child([&](const Node& child) { found.push_back(&child); });
    return found;
  }
};

}  // namespace sate::syntax
