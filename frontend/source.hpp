// The text of an input file, and positions in it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "sate/diagnostic.hpp"

namespace sate {

class Source {
 public:
  // `bytes` is the file as it was saved.
  Source(std::string name, std::string bytes);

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

 private:
  std::string name_;
  std::string text_;
  std::vector<std::size_t> line_starts_;
};

}  // namespace sate
