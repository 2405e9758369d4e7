// A string literal as an argument of a template, so that a grammar can name what it expects.
#pragma once

#include <algorithm>
#include <string_view>

namespace sate {

template <std::size_t Size>
struct Text {
  constexpr Text(const char (&literal)[Size]) { std::copy_n(literal, Size, characters); }
  constexpr std::string_view view() const { return {characters, Size - 1}; }
  char characters[Size]{};
};

}  // namespace sate
