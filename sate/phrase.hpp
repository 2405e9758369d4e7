// Text that knows its terms. A printed term keeps its tree as the nested stretches of its compound subterms:
//
//   {Na, h(a, b)}k, Nb
//   --------------
//        -------
//
// So a report can abbreviate or mark a subterm without knowing any operator or notation.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace sate {

struct Phrase {
  struct Node {
    enum class Kind : std::uint8_t {
      term,        // a compound one, which a name could replace as it stands
      difference,  // where a message differs from another
    };

    Kind kind = Kind::term;
    std::size_t offset = 0;  // in bytes
    std::size_t length = 0;

    friend bool operator==(const Node&, const Node&) = default;
  };

  Phrase() = default;
  Phrase(const std::convertible_to<std::string_view> auto& words) : text(words) {}
  // `inner` under one more node.
  Phrase(Node::Kind kind, const Phrase& inner) : nodes{{kind, 0, inner.text.size()}} { *this += inner; }

  Phrase& operator+=(const Phrase& more) {
    for (const Node& node : more.nodes) nodes.push_back({node.kind, text.size() + node.offset, node.length});
    text += more.text;
    return *this;
  }
  friend bool operator==(const Phrase&, const Phrase&) = default;

  std::string text;
  std::vector<Node> nodes;  // from the left, and each before those inside it
};

// Puts the fillings in the place of each "{}". Other braces stand for themselves, so "{{}}{}" gives {m}k.
Phrase phrased(std::string_view pattern, const auto&... fillings) {
  Phrase whole;
  const auto fill = [&](const Phrase& filling) {
    const std::size_t hole = pattern.find("{}");
    (whole += pattern.substr(0, hole)) += filling;
    pattern.remove_prefix(hole + 2);
  };
  (fill(fillings), ...);
  whole += pattern;
  return whole;
}

}  // namespace sate
