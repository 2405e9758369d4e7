#include "frontend/code_lines.hpp"

#include <algorithm>

namespace sate {
namespace {

// DIMSPEC's comments.
bool is_dimacs_comment(std::string_view text) {
  return text.starts_with("c ") || text.starts_with("c\t") || text.starts_with("c\n");
}

// Up to the end of the line or the start of a comment.
std::size_t length_of_code(std::string_view text) {
  for (std::size_t length = 0; length < text.size(); ++length) {
    const char next = text[length];
    if (next == '\n' || next == '%' || next == '#') return length;
    if (next == '/' && (text.substr(length, 2) == "//" || text.substr(length, 2) == "/*")) return length;
    if (next == '(' && text.substr(length, 2) == "(*") return length;
  }
  return text.size();
}

}  // namespace

std::string_view without_indent(std::string_view line) {
  return line.substr(std::min(line.find_first_not_of(" \t"), line.size()));
}

std::optional<std::size_t> length_of_nested_comment(std::string_view text) {
  std::size_t depth = 0;
  for (std::size_t length = 0; length < text.size(); ++length) {
    const std::string_view pair = text.substr(length, 2);
    if (pair != "(*" && pair != "*)") continue;
    ++length;
    if (pair == "(*")
      ++depth;
    else if (--depth == 0)
      return length + 1;
  }
  return std::nullopt;
}

std::optional<std::string_view> CodeLines::next() {
  while (!rest_.empty()) {
    rest_ = without_indent(rest_);
    const std::string_view code = rest_.substr(0, is_dimacs_comment(rest_) ? 0 : length_of_code(rest_));
    rest_.remove_prefix(code.size());
    rest_.remove_prefix(length_of_comment());
    if (!code.empty()) return code;
  }
  return std::nullopt;
}

// Of the block comment that the rest starts with, or else of its first line. One that is never closed hides
// only that line, so that the right reader gets to report the mistake.
std::size_t CodeLines::length_of_comment() {
  if (has_block_end_ && rest_.starts_with("/*")) {
    if (const std::size_t end = rest_.find("*/", 2); end != std::string_view::npos) return end + 2;
    has_block_end_ = false;
  }
  if (has_nested_end_ && rest_.starts_with("(*")) {
    if (const std::optional<std::size_t> length = length_of_nested_comment(rest_)) return *length;
    has_nested_end_ = false;
  }
  const std::size_t end = rest_.find('\n');
  return end == std::string_view::npos ? rest_.size() : end + 1;
}

}  // namespace sate
