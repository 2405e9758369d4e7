#include "frontend/source.hpp"

#include <algorithm>

namespace sate {
namespace {

std::uint32_t characters_in(std::string_view utf8) {
  const auto starts_character = [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; };
  return static_cast<std::uint32_t>(std::ranges::count_if(utf8, starts_character));
}

}  // namespace

Source::Source(std::string name, std::string bytes) : name_(std::move(name)), text_(std::move(bytes)) {
  if (text_.empty() || text_.back() != '\n') text_ += '\n';
  for (std::size_t start = 0; start < text_.size(); start = text_.find('\n', start) + 1)
    line_starts_.push_back(start);
}

Place Source::place(std::size_t offset, std::size_t length) const {
  offset = std::min(offset, text_.size() - 1);
  const auto number =
      static_cast<std::size_t>(std::ranges::upper_bound(line_starts_, offset) - line_starts_.begin());
  const std::size_t before = offset - line_starts_[number - 1];
  return {static_cast<std::uint32_t>(number), characters_in(line(number).substr(0, before)) + 1,
          std::max(1U, characters_in(line(number).substr(before, length)))};
}

std::string_view Source::line(std::size_t number) const {
  if (number == 0 || number > line_starts_.size()) return {};
  const std::size_t end = number < line_starts_.size() ? line_starts_[number] : text_.size();
  return text().substr(line_starts_[number - 1], end - 1 - line_starts_[number - 1]);
}

}  // namespace sate
