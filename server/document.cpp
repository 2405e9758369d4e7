#include "server/document.hpp"

#include <algorithm>
#include <charconv>

#include "frontend/characters.hpp"

namespace sate::server {
namespace {

std::string percent_decoded(std::string_view text) {
  std::string decoded;
  while (!text.empty()) {
    unsigned char byte = 0;
    const bool is_escape = text.size() > 2 && text.front() == '%' &&
                           std::from_chars(&text[1], text.data() + 3, byte, 16).ptr == text.data() + 3;
    decoded += is_escape ? static_cast<char>(byte) : text.front();
    text.remove_prefix(is_escape ? 3 : 1);
  }
  return decoded;
}

}  // namespace

Document::Document(std::string name, std::string_view text, IncludeReader include_reader)
    : source_(std::move(name), indexed(text), std::move(include_reader)) {}

// Gives the text for the Source, in which each character of the editor's is one too. So every line end
// becomes \n, and a byte-order mark, which a Source would not count, becomes a zero-width space.
std::string Document::indexed(std::string_view text) {
  constexpr std::string_view byte_order_mark = "\uFEFF";
  std::string plain;
  if (text.starts_with(byte_order_mark)) {
    plain = "\u200B";
    text.remove_prefix(byte_order_mark.size());
    ++size_;
  }
  for (; !text.empty(); text.remove_prefix(text.starts_with("\r\n") ? 2 : 1)) {
    const char byte = text.front() == '\r' ? '\n' : text.front();
    plain += byte;
    if (static_cast<unsigned char>(byte) >= 0xF0) wide_characters_.push_back(size_);
    if (!continues_character(byte)) ++size_;
    if (byte == '\n') line_starts_.push_back(size_);
  }
  return plain;
}

Position Document::position_of(std::uint32_t characters) const {
  characters = std::min(characters, size_);
  const auto start = std::prev(std::ranges::upper_bound(line_starts_, characters));
  const auto wide = std::ranges::lower_bound(wide_characters_, characters) -
                    std::ranges::lower_bound(wide_characters_, *start);
  return {static_cast<std::uint32_t>(start - line_starts_.begin()),
          characters - *start + static_cast<std::uint32_t>(wide)};
}

Range Document::range_of(const Place& place) const {
  if (place.line == 0 || place.line > source_.line_count()) return {};
  const std::size_t begin = source_.offset(place.line, place.column);
  const std::size_t end = place.end_line == 0 ? source_.offset(place.line, place.column + place.length)
                                              : source_.offset(place.end_line, place.end_column);
  return range_of(source_.text().substr(begin, std::max(begin, end) - begin));
}

Range Document::range_of(std::string_view part) const {
  const auto offset = static_cast<std::size_t>(part.data() - source_.text().data());
  const std::uint32_t first = source_.position_at(offset);
  return {position_of(first),
          position_of(part.empty() ? first : source_.position_at(offset + part.size() - 1) + 1)};
}

const char* Document::place_at(Position position) const {
  std::uint32_t characters = size_;
  if (position.line < line_starts_.size()) {
    const std::uint32_t end =
        position.line + 1 < line_starts_.size() ? line_starts_[position.line + 1] - 1 : size_;
    characters = line_starts_[position.line];
    while (characters < end && position_of(characters + 1) <= position) ++characters;
  }
  return source_.text().data() + source_.offset_at(characters);
}

std::string path_in(std::string_view uri) {
  constexpr std::string_view scheme = "file://";
  return uri.starts_with("file:///") ? percent_decoded(uri.substr(scheme.size())) : "";
}

std::string name_in(std::string_view uri) { return percent_decoded(uri.substr(uri.find_last_of("/:") + 1)); }

}  // namespace sate::server
