#include "app/output/diagnostics.hpp"

#include <algorithm>

#include "frontend/text.hpp"
#include "sate/format.hpp"

namespace sate {
namespace {

constexpr std::size_t excerpt_context = 70;   // characters of a long line on each side of a place
constexpr std::size_t longest_message = 600;  // a message may quote a name of any length

std::string without_tabs(std::string_view text) {
  std::string spaced;
  for (const char c : text) spaced.append(c == '\t' ? 4 : 1, c == '\t' ? ' ' : c);
  return spaced;
}

void add_excerpt(Lines& lines, std::string_view line, Place place, Ink ink) {
  const std::string_view before = first_characters(line, std::max(place.column, 1U) - 1);
  line.remove_prefix(before.size());
  const std::string_view marked =
      first_characters(line, std::min<std::size_t>(place.length, excerpt_context));
  line.remove_prefix(marked.size());

  const std::string left = without_tabs(cut_before(before, excerpt_context));
  const std::string middle = without_tabs(marked);
  const std::string margin = formatted("{:5} | ", place.line);
  lines.add({{margin, Ink::faint}, left, middle, without_tabs(cut_after(line, excerpt_context))});
  lines.add({{formatted("{:>{}}", "| ", margin.size()), Ink::faint},
             std::string(width_of(left), ' '),
             {formatted("{:~<{}}", "^", std::max<std::size_t>(width_of(middle), 1)), ink}});
}

}  // namespace

void add_diagnostic(Lines& lines, const Subject& subject, Severity severity, const Diagnostic& diagnostic) {
  const Span label =
      severity == Severity::error ? Span("error: ", Ink::bad) : Span("warning: ", Ink::caution);
  const Place place = diagnostic.place;
  const std::string position = place.line == 0 ? "" : formatted(":{}:{}", place.line, place.column);
  lines.add(
      {{subject.name + position + ": ", Ink::strong}, label, cut_after(diagnostic.message, longest_message)});
  if (subject.source != nullptr && place.line != 0)
    add_excerpt(lines, subject.source->line(place.line), place, label.ink);
  if (!diagnostic.hint.empty())
    lines.add({{"  hint: ", Ink::strong}, cut_after(diagnostic.hint, longest_message)});
}

}  // namespace sate
