// The text of an input file, and positions in it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/text.hpp"
#include "sate/diagnostic.hpp"

namespace sate {

// Gives the bytes of a file that a model includes, by its path from the model's folder. Throws InputError.
using IncludeReader = std::function<std::string(const std::string& path)>;

class Source {
 public:
  // `bytes` is the file as it was saved. Throws InputError if it is too large, or not text. Without
  // `include_reader`, the model can include no other file.
  Source(std::string name, std::string bytes, IncludeReader include_reader = {});

  const IncludeReader& include_reader() const { return include_reader_; }
  const std::string& name() const { return name_; }
  // UTF-8 with \n line ends, the last line included.
  std::string_view text() const { return text_; }
  // Where a range of bytes of text() lies in the file. It has at least one character.
  Place place(std::size_t offset, std::size_t length = 1) const;
  // The same for a view into text().
  Place place(std::string_view part) const {
    return place(static_cast<std::size_t>(part.data() - text_.data()), part.size());
  }
  std::size_t line_count() const { return line_starts_.size(); }
  // From 1, without its line end.
  std::string_view line(std::size_t number) const;
  // The byte of text() at which a column of the file begins, or else the end of that line.
  std::size_t offset(std::uint32_t line_number, std::uint32_t column) const;
  // The first line of a place in three parts: before the place, within it, and after it.
  std::array<std::string_view, 3> line_around(const Place& place) const;
  const std::vector<SavedCharacter>& saved_characters() const { return saved_; }
  // A view into text(), with the characters that the file has there in the place of their look-alikes.
  std::string as_saved(std::string_view part) const;

  // Positions are those of SavedCharacter: that of the character that holds a byte of text(), and that of a
  // line's first.
  std::uint32_t position_at(std::size_t offset) const;
  std::uint32_t position_of_line(std::uint32_t line) const;
  // The byte of text() at which the character of this position begins.
  std::size_t offset_at(std::uint32_t position) const;

 private:
  std::uint32_t line_at(std::size_t offset) const;

  std::string name_;
  IncludeReader include_reader_;
  std::string text_;
  std::vector<SavedCharacter> saved_;
  std::vector<std::uint32_t> line_starts_;
};

}  // namespace sate
