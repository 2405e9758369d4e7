// The text of an input file, and positions in it.
#pragma once

#include <cstddef>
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
  // The place of a range of bytes of text(), cut at the end of its first line.
  Place place(std::size_t offset, std::size_t length = 1) const;
  // The same for a view into text().
  Place place(std::string_view part) const {
    return place(static_cast<std::size_t>(part.data() - text_.data()), part.size());
  }
  std::size_t line_count() const { return line_starts_.size(); }
  // From 1, without its line end.
  std::string_view line(std::size_t number) const;
  // The first of each line of text().
  const std::vector<Alteration>& alterations() const { return alterations_; }
  // A view into one line of text(), with the characters that the file has there: for the name of a file.
  std::string as_saved(std::string_view part) const;

 private:
  // Characters are counted ahead for each block, so that a place in a very long line is as cheap as any.
  static constexpr std::size_t block_bytes = 64;
  std::uint32_t characters_before(std::size_t offset) const;

  std::string name_;
  IncludeReader include_reader_;
  std::string text_;
  std::vector<Alteration> alterations_;
  std::vector<std::uint32_t> line_starts_;
  std::vector<std::uint32_t> characters_before_;
};

}  // namespace sate
