#include "report/text/lines.hpp"

#include <algorithm>
#include <array>

#include "frontend/text.hpp"
#include "sate/format.hpp"

namespace sate {
namespace {

// How many bytes of `text` go on a line with room for so many characters. It breaks after a blank if there is
// one in its second half, else after punctuation, else anywhere.
std::size_t fitting_bytes(std::string_view text, std::size_t room) {
  const std::string_view line = first_characters(text, room);
  if (text.find_first_not_of(' ', line.size()) == std::string_view::npos) return text.size();
  if (text[line.size()] == ' ') return line.size();
  for (const std::string_view marks : {" ", ",.;"})
    if (const std::size_t last = line.find_last_of(marks);
        last != std::string_view::npos && 2 * last >= line.size())
      return last + 1;
  return line.size();
}

}  // namespace

std::string printable_keeping(char kept, std::string_view text) {
  std::string shown;
  for (std::size_t end = 0; (end = text.find(kept)) != std::string_view::npos; text.remove_prefix(end + 1))
    shown += printable(text.substr(0, end)) + kept;
  return shown + printable(text);
}

std::size_t width_of(std::string_view text) { return characters_in(printable(text)); }

void Lines::write(std::string_view shown, Ink ink) {
  constexpr std::array<std::string_view, 6> codes{"", "1", "2", "1;32", "1;31", "1;33"};
  const bool inked = colour_ && ink != Ink::plain && !shown.empty();
  text_ += inked ? formatted("\x1b[{}m{}\x1b[0m", codes.at(static_cast<std::size_t>(ink)), shown)
                 : std::string(shown);
}

void Lines::end_line() {
  while (text_.ends_with(' ')) text_.pop_back();
  text_ += '\n';
  ++count_;
}

void Lines::wrap(Row spans, std::size_t indent) {
  std::string whole;
  for (Span& span : spans) whole += span.text = printable(span.text);
  indent = std::min(indent, width_ / 2);
  std::size_t begin = 0;
  do {
    const std::size_t margin = begin == 0 ? 0 : indent;
    const std::size_t end = begin + fitting_bytes(std::string_view(whole).substr(begin), width_ - margin);
    text_.append(margin, ' ');
    std::size_t start = 0;
    for (const Span& span : spans) {
      const std::size_t from = std::clamp(begin, start, start + span.text.size());
      const std::size_t to = std::clamp(end, start, start + span.text.size());
      write(std::string_view(whole).substr(from, to - from), span.ink);
      start += span.text.size();
    }
    end_line();
    begin = whole.find_first_not_of(' ', end);
  } while (begin != std::string::npos);
}

void Lines::add(const Row& spans) {
  constexpr std::size_t indent = 4;
  wrap(spans, indent);
}

void Lines::unbroken(const Row& spans) {
  for (const Span& span : spans) write(printable(span.text), span.ink);
  end_line();
}

void Lines::hanging(Row head, const Row& body) {
  std::size_t indent = 0;
  for (const Span& span : head) indent += width_of(span.text);
  head.insert(head.end(), body.begin(), body.end());
  wrap(std::move(head), indent);
}

void Lines::gap() {
  if (!text_.empty() && !text_.ends_with("\n\n")) end_line();
}

void Lines::table(const std::vector<Row>& rows, std::string_view layout, std::string_view indent) {
  std::vector<std::size_t> widths(layout.size());
  for (const Row& row : rows)
    for (std::size_t column = 0; column < row.size(); ++column)
      widths.at(column) = std::max(widths.at(column), width_of(row[column].text));
  for (const Row& row : rows) {
    Row line{indent};
    Row last;
    for (std::size_t column = 0; column < row.size(); ++column) {
      const std::size_t spare = widths[column] - width_of(row[column].text);
      const std::size_t before = layout[column] == 'r' ? spare : 0;
      line.insert(line.end(), last.begin(), last.end());
      last = {std::string(before, ' '), row[column], std::string(spare - before + 2, ' ')};
    }
    hanging(std::move(line), last);
  }
}

}  // namespace sate
