#include "report/text/diagnostics.hpp"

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

// A line in three pieces, cut down so that the middle one is in sight.
struct Window {
  std::string left;
  std::string middle;
  std::string right;
};

Window window_on(const Window& whole, std::size_t room) {
  constexpr std::size_t dots = 3;
  const auto cut = [&](const std::string& text, std::size_t most, auto how) {
    return width_of(text) <= most ? text : how(printable(text), most - std::min(most, dots));
  };
  const std::size_t context =
      std::min(room / 4, width_of(whole.left)) + std::min(room / 4, width_of(whole.right));
  Window shown{.middle = cut(whole.middle, room - context, cut_after)};
  const std::size_t spare = room - std::min(room, width_of(shown.middle));
  shown.left =
      cut(whole.left, std::min(excerpt_context + dots, spare - std::min(spare / 2, width_of(whole.right))),
          cut_before);
  shown.right =
      cut(whole.right, std::min(excerpt_context + dots, spare - std::min(spare, width_of(shown.left))),
          cut_after);
  return shown;
}

// Both margins have the same width.
void add_underlined(Lines& lines, const Span& margin, const Span& lower_margin, const Window& whole,
                    Ink ink) {
  const Window shown = window_on(whole, lines.width() - width_of(margin.text));
  lines.add({margin, shown.left, shown.middle, shown.right});
  lines.add({lower_margin,
             std::string(width_of(shown.left), ' '),
             {formatted("{:~<{}}", "^", std::max<std::size_t>(width_of(shown.middle), 1)), ink}});
}

void add_excerpt(Lines& lines, const Source& source, const Place& place, Ink ink) {
  const auto [before, within, after] = source.line_around(place);
  const std::string_view marked = first_characters(within, excerpt_context);
  const std::string margin = formatted("{:5} | ", place.line);
  add_underlined(lines, {margin, Ink::faint}, {formatted("{:>{}}", "| ", margin.size()), Ink::faint},
                 {without_tabs(before), without_tabs(marked),
                  without_tabs(within.substr(marked.size())) + without_tabs(after)},
                 ink);
}

void add_message(Lines& lines, const std::string& label, const std::string& message,
                 DeadTransition::Stretch part) {
  if (message.empty()) return;
  if (part.length == 0)
    return lines.add({label, window_on({.middle = message}, lines.width() - label.size()).middle});
  add_underlined(lines, label, std::string(label.size(), ' '),
                 {message.substr(0, part.offset), message.substr(part.offset, part.length),
                  message.substr(part.offset + part.length)},
                 Ink::caution);
}

void add_remark(Lines& lines, std::string_view label, const std::string& text) {
  if (!text.empty())
    lines.hanging({{formatted("  {}: ", label), Ink::strong}}, {cut_after(text, longest_message)});
}

void add_group(Lines& lines, const Subject& subject, Severity severity, const DiagnosticGroup& group) {
  // A transition that its role never gets to is not worth an excerpt.
  const bool is_quoted = group.details == nullptr || group.details->first;
  add_diagnostic(lines, is_quoted ? subject : Subject{subject.name}, severity, group.lead);
  if (const DeadTransition* stuck = group.details) {
    add_message(lines, "  waits for:     ", stuck->awaited, stuck->awaited_part);
    add_message(lines, "  nearest sent:  ", stuck->nearest, stuck->nearest_part);
    if (!stuck->difference.empty())
      lines.hanging({"  difference:    "}, {cut_after(stuck->difference, longest_message)});
  }
  for (const auto& [label, text] : remarks_on(group)) add_remark(lines, label, text);
  if (const std::string effects = consequences_of(group); !effects.empty())
    lines.add({"  ", {effects, Ink::caution}});
}

}  // namespace

void add_diagnostic(Lines& lines, const Subject& subject, Severity severity, const Diagnostic& diagnostic) {
  const Span label =
      severity == Severity::error ? Span("error: ", Ink::bad) : Span("warning: ", Ink::caution);
  const Place place = diagnostic.place;
  const std::string position = place.line == 0 ? "" : formatted(":{}:{}", place.line, place.column);
  lines.add(
      {{subject.name + position + ": ", Ink::strong}, label, cut_after(diagnostic.message, longest_message)});
  if (subject.source != nullptr && place.line != 0) add_excerpt(lines, *subject.source, place, label.ink);
  add_remark(lines, "hint", diagnostic.hint);
}

void add_groups(Lines& lines, const Subject& subject, Severity severity,
                const std::vector<DiagnosticGroup>& groups, std::size_t most) {
  if (!groups.empty()) lines.gap();
  for (std::size_t number = 0; number < std::min(most, groups.size()); ++number)
    add_group(lines, subject, severity, groups[number]);
  if (most < groups.size())
    lines.add({{counted(groups.size() - most, severity == Severity::error ? "more error" : "more warning"),
                Ink::strong},
               ": --verbose shows all"});
}

}  // namespace sate
