// The lines of a text whose language is not yet known, without what any of our languages takes for a comment.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace sate {

// Without the blanks and tabs at its start.
std::string_view without_indent(std::string_view line);

// Of the comment `(* ... *)` that the text starts with, in which others may nest. Nothing if it never ends.
std::optional<std::size_t> length_of_nested_comment(std::string_view text);

class CodeLines {
 public:
  explicit CodeLines(std::string_view text) : rest_(text) {}

  // The code of the next line that has any, as a view into the text. What follows a block comment counts as a
  // line of its own.
  std::optional<std::string_view> next();

 private:
  std::size_t length_of_comment();

  std::string_view rest_;
  bool has_block_end_ = true;   // false once it is known that no "*/" is left
  bool has_nested_end_ = true;  // false after a "(*" that is never closed
};

}  // namespace sate
