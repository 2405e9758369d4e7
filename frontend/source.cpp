#include "frontend/source.hpp"

#include <algorithm>

#include "frontend/limits.hpp"

namespace sate {

Source::Source(std::string name, std::string bytes, IncludeReader include_reader)
    : name_(std::move(name)), include_reader_(std::move(include_reader)) {
  limits::require_file_size(bytes.size());
  text_ = plain_text(std::move(bytes), &alterations_);
  if (text_.empty() || text_.back() != '\n') text_ += '\n';
  for (std::size_t start = 0; start < text_.size(); start = text_.find('\n', start) + 1)
    line_starts_.push_back(static_cast<std::uint32_t>(start));

  const std::size_t blocks = text_.size() / block_bytes;
  characters_before_.reserve(blocks + 1);
  for (std::size_t block = 0, count = 0; block <= blocks; ++block) {
    characters_before_.push_back(static_cast<std::uint32_t>(count));
    count += characters_in(text().substr(block * block_bytes, block_bytes));
  }
}

std::uint32_t Source::characters_before(std::size_t offset) const {
  const std::string_view rest = text().substr(offset - offset % block_bytes, offset % block_bytes);
  return characters_before_[offset / block_bytes] + static_cast<std::uint32_t>(characters_in(rest));
}

Place Source::place(std::size_t offset, std::size_t length) const {
  offset = std::min(offset, text_.size() - 1);
  const auto number =
      static_cast<std::uint32_t>(std::ranges::upper_bound(line_starts_, offset) - line_starts_.begin());
  const std::size_t start = line_starts_[number - 1];
  const std::size_t end = offset + std::min(length, start + line(number).size() - offset);
  const std::uint32_t before = characters_before(offset);
  return {number, before - characters_before(start) + 1, std::max(1U, characters_before(end) - before)};
}

std::string Source::as_saved(std::string_view part) const {
  const auto begin = static_cast<std::size_t>(part.data() - text_.data());
  const std::size_t end = begin + part.size();
  const auto next = std::ranges::upper_bound(alterations_, end, {}, &Alteration::offset);
  if (next == alterations_.begin()) return std::string(part);
  const Alteration& first = *std::prev(next);
  if (place(first.offset).line != place(begin).line) return std::string(part);
  const std::size_t altered = std::max(begin, first.offset);
  return std::string(part.substr(0, altered - begin)) +
         with_look_alikes(first.saved, altered - first.offset, end - first.offset);
}

std::string_view Source::line(std::size_t number) const {
  if (number == 0 || number > line_starts_.size()) return {};
  const std::size_t end = number < line_starts_.size() ? line_starts_[number] : text_.size();
  return text().substr(line_starts_[number - 1], end - 1 - line_starts_[number - 1]);
}

}  // namespace sate
