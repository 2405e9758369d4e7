// The text and the file differ only at the saved characters. From one of those to the next, each byte of the
// text is one character of the file, so a binary search converts between them however long the line is.
#include "frontend/source.hpp"

#include <algorithm>

#include "frontend/limits.hpp"

namespace sate {

Source::Source(std::string name, std::string bytes, IncludeReader include_reader)
    : name_(std::move(name)), include_reader_(std::move(include_reader)) {
  limits::require_file_size(bytes.size());
  text_ = plain_text(std::move(bytes), &saved_);
  if (text_.empty() || text_.back() != '\n') text_ += '\n';
  for (std::size_t start = 0; start < text_.size(); start = text_.find('\n', start) + 1)
    line_starts_.push_back(static_cast<std::uint32_t>(start));
}

std::uint32_t Source::line_at(std::size_t offset) const {
  return static_cast<std::uint32_t>(std::ranges::upper_bound(line_starts_, offset) - line_starts_.begin());
}

std::uint32_t Source::position_at(std::size_t offset) const {
  const auto byte = static_cast<std::uint32_t>(offset);
  const auto next = std::ranges::upper_bound(saved_, byte, {}, &SavedCharacter::offset);
  if (next == saved_.begin()) return byte;
  const SavedCharacter& last = *std::prev(next);
  return byte < last.offset + last.size ? last.position : last.position + 1 + byte - last.offset - last.size;
}

std::uint32_t Source::position_of_line(std::uint32_t line) const {
  return line == 1 ? 0 : position_at(line_starts_[line - 1] - 1) + 1;
}

Place Source::place(std::size_t offset, std::size_t length) const {
  offset = std::min(offset, text_.size() - 1);
  const std::size_t last = offset + std::clamp<std::size_t>(length, 1, text_.size() - offset) - 1;
  Place place{.line = line_at(offset), .end_line = line_at(last)};
  const std::size_t line_end = line_starts_[place.line - 1] + line(place.line).size();
  place.column = position_at(offset) - position_of_line(place.line) + 1;
  place.length = offset == line_end ? 1 : position_at(std::min(last, line_end - 1)) - position_at(offset) + 1;
  place.end_column = position_at(last) - position_of_line(place.end_line) + 2;
  return place;
}

std::size_t Source::offset_at(std::uint32_t position) const {
  const auto next = std::ranges::lower_bound(saved_, position, {}, &SavedCharacter::position);
  const SavedCharacter* last = next == saved_.begin() ? nullptr : &*std::prev(next);
  return std::min<std::size_t>(
      last == nullptr ? position : last->offset + last->size + position - last->position - 1, text_.size());
}

std::size_t Source::offset(std::uint32_t line_number, std::uint32_t column) const {
  return std::min(offset_at(position_of_line(line_number) + std::max(column, 1U) - 1),
                  line_starts_[line_number - 1] + line(line_number).size());
}

std::array<std::string_view, 3> Source::line_around(const Place& place) const {
  if (place.line == 0 || place.line > line_count()) return {};
  const std::string_view whole = line(place.line);
  const std::size_t begin = offset(place.line, place.column) - line_starts_[place.line - 1];
  const std::size_t end = offset(place.line, place.column + place.length) - line_starts_[place.line - 1];
  return {whole.substr(0, begin), whole.substr(begin, end - begin), whole.substr(end)};
}

std::string Source::as_saved(std::string_view part) const {
  auto done = static_cast<std::size_t>(part.data() - text_.data());
  const std::size_t end = done + part.size();
  std::string original;
  for (auto next = std::ranges::lower_bound(saved_, done, {}, &SavedCharacter::offset);
       next != saved_.end() && next->offset + next->size <= end; ++next) {
    append_utf8(original.append(text_, done, next->offset - done), next->code);
    done = next->offset + next->size;
  }
  return original.append(text_, done, end - done);
}

std::string_view Source::line(std::size_t number) const {
  if (number == 0 || number > line_starts_.size()) return {};
  const std::size_t end = number < line_starts_.size() ? line_starts_[number] : text_.size();
  return text().substr(line_starts_[number - 1], end - 1 - line_starts_[number - 1]);
}

}  // namespace sate
