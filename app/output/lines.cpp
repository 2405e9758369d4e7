#include "app/output/lines.hpp"

#include <algorithm>
#include <array>

#include "frontend/text.hpp"
#include "sate/format.hpp"

namespace sate {

std::size_t width_of(std::string_view text) { return characters_in(printable(text)); }

void Lines::add(const Row& spans) {
  constexpr std::array<std::string_view, 6> codes{"", "1", "2", "1;32", "1;31", "1;33"};
  for (const Span& span : spans) {
    const std::string shown = printable(span.text);
    const bool inked = colour_ && span.ink != Ink::plain && !shown.empty();
    text_ +=
        inked ? formatted("\x1b[{}m{}\x1b[0m", codes.at(static_cast<std::size_t>(span.ink)), shown) : shown;
  }
  while (text_.ends_with(' ')) text_.pop_back();
  text_ += '\n';
}

void Lines::gap() {
  if (!text_.empty() && !text_.ends_with("\n\n")) text_ += '\n';
}

void Lines::table(const std::vector<Row>& rows, std::string_view layout, std::string_view indent) {
  std::vector<std::size_t> widths(layout.size());
  for (const Row& row : rows)
    for (std::size_t column = 0; column < row.size(); ++column)
      widths.at(column) = std::max(widths.at(column), width_of(row[column].text));
  for (const Row& row : rows) {
    Row line{indent};
    for (std::size_t column = 0; column < row.size(); ++column) {
      const std::size_t spare = widths[column] - width_of(row[column].text);
      const std::size_t before = layout[column] == 'r' ? spare : 0;
      line.insert(line.end(), {std::string(before, ' '), row[column], std::string(spare - before + 2, ' ')});
    }
    add(line);
  }
}

}  // namespace sate
