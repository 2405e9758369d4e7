// The text in an editor, and the conversion between the editor's positions and those of a Source.
//
// An editor counts lines from 0, and within a line the code units of UTF-16, of which a character beyond
// U+FFFF takes two. A Source counts characters, and its text has ASCII in the place of look-alikes. Both are
// converted to the number of characters from the start of the text, where a line end is one.
#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/source.hpp"
#include "server/connection.hpp"

namespace sate::server {

struct Position {
  std::uint32_t line = 0;
  std::uint32_t character = 0;

  friend auto operator<=>(const Position&, const Position&) = default;
};
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Position, line, character)

struct Range {
  Position start;
  Position end;

  bool touches(const Range& other) const { return start <= other.end && other.start <= end; }
};
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Range, start, end)

class Document {
 public:
  // `text` is UTF-8. Throws InputError where Source does.
  Document(std::string name, std::string_view text, IncludeReader include_reader = {});

  const Source& source() const { return source_; }

  // The file as a whole is the empty range at its start. A place at a line end is empty too.
  Range range_of(const Place& place) const;
  // For a view into the source's text, which may be empty.
  Range range_of(std::string_view part) const;
  // The place in the source's text. A position beyond its line means the end of that line.
  const char* place_at(Position position) const;

 private:
  std::string indexed(std::string_view text);
  Position position_of(std::uint32_t characters) const;

  std::vector<std::uint32_t> line_starts_{0};
  std::vector<std::uint32_t> wide_characters_;  // those that take two code units
  std::uint32_t size_ = 0;
  Source source_;
};

// The path of a `file:` URI, or else empty.
std::string path_in(std::string_view uri);
// The last part of any URI: "my model.AnB" for "file:///lab/my%20model.AnB".
std::string name_in(std::string_view uri);

}  // namespace sate::server
