#include "report/pages/listing.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "frontend/text.hpp"
#include "report/text/groups.hpp"

namespace sate::pages {
namespace {

constexpr std::size_t most_lines_in_full = 5000;
constexpr std::size_t neighbouring_lines = 5;
constexpr std::size_t longest_line = 2000;  // characters

std::string_view style_of(const DiagnosticGroup& group) { return group.is_dead ? "dead" : "warning"; }

Markup gist_of(const DiagnosticGroup& group) { return markup("<b>Warning</b>: {}", group.lead.message); }

Markup compared(std::string_view name, std::string_view message, DeadTransition::Stretch part) {
  if (part.length == 0) return detail(name, message);
  return markup("<dt>{}</dt><dd>{}<mark>{}</mark>{}</dd>", name, message.substr(0, part.offset),
                message.substr(part.offset, part.length), message.substr(part.offset + part.length));
}

Markup details_of(const DiagnosticGroup& group) {
  Markup html = detail("hint", group.lead.hint);
  if (const DeadTransition* stuck = group.details) {
    html += compared("waits for", stuck->awaited, stuck->awaited_part);
    html += compared("nearest sent", stuck->nearest, stuck->nearest_part);
    html += detail("difference", stuck->difference);
  }
  for (const auto& [label, text] : remarks_on(group)) html += detail(label, text);
  html += detail("effect", consequences_of(group));
  return html.empty() ? html : markup("<dl>{}</dl>", html);
}

std::set<std::size_t> lines_to_show(const Source& source, const Result& result,
                                    const std::vector<DiagnosticGroup>& groups) {
  const std::size_t reach =
      source.line_count() > most_lines_in_full ? neighbouring_lines : most_lines_in_full;
  std::set<std::size_t> linked{1};
  const auto add_steps = [&](const Trace& trace) {
    for (const Step& step : trace.steps) linked.insert(step.place.line);
  };
  for (const DiagnosticGroup& group : groups) linked.insert(group.lead.place.line);
  for (const GoalResult& goal : result.goals) {
    linked.insert(goal.place.line);
    add_steps(goal.trace);
  }
  add_steps(result.trace);
  if (result.honest_run) add_steps(*result.honest_run);

  std::set<std::size_t> shown;
  std::size_t next = 1;
  for (const std::size_t line : linked)
    for (next = std::max(next, line - std::min(line, reach));
         next <= std::min(line + reach, source.line_count()); ++next)
      shown.insert(next);
  return shown;
}

// Tabs are the only control characters that mean something in a listing.
Markup code_of(std::string_view text) { return Markup::trusted(escaped(text, '\t')); }

Markup with_comment(std::string_view text) {
  const std::size_t comment = text.find('%');
  if (comment == std::string_view::npos) return code_of(text);
  return markup("{}<i>{}</i>", code_of(text.substr(0, comment)), code_of(text.substr(comment)));
}

// `text` is the start of the place's first line.
Markup marked_line(std::string_view text, const Source& source, const Place& place) {
  const auto [before, within, after] = source.line_around(place);
  const std::string_view rest = text.substr(std::min(before.size(), text.size()));
  return markup("{}<mark>{}</mark>{}", code_of(text.substr(0, before.size())),
                code_of(rest.substr(0, within.size())),
                with_comment(rest.substr(std::min(within.size(), rest.size()))));
}

Markup listed_line(const Source& source, std::size_t number,
                   const std::vector<const DiagnosticGroup*>& groups) {
  const std::string_view whole = source.line(number);
  const std::string_view text = first_characters(whole, longest_line);
  Markup html =
      markup("<div class='line {0}' id='line-{1}' data-number='{1}'><code>{2}{3}</code></div>\n",
             groups.empty() ? "" : style_of(*groups.front()), number,
             groups.empty() ? with_comment(text) : marked_line(text, source, groups.front()->lead.place),
             text.size() < whole.size() ? " … (the rest of this line is left out)" : "");
  for (const DiagnosticGroup* group : groups)
    html += markup("<div class='remark {}'>{}</div>\n", style_of(*group), gist_of(*group));
  return html;
}

}  // namespace

Markup line_link(Place place) {
  return place.line == 0 ? Markup() : markup("<a class='place' href='#line-{0}'>line {0}</a>", place.line);
}

Markup warning_list(const Result& result) {
  Markup items;
  for (const DiagnosticGroup& group : warnings_of(result, false))
    items += markup("<li class='remark {}'>{} {}{}</li>\n", style_of(group), gist_of(group),
                    line_link(group.lead.place), details_of(group));
  return items.empty() ? items : markup("<ul class='doubts'>\n{}</ul>\n", items);
}

Markup source_listing(const Source& source, const Result& result) {
  const std::vector<DiagnosticGroup> groups = warnings_of(result, true);
  std::map<std::size_t, std::vector<const DiagnosticGroup*>> groups_at;
  for (const DiagnosticGroup& group : groups) groups_at[group.lead.place.line].push_back(&group);

  Markup html;
  std::size_t next = 1;
  const auto skip_to = [&](std::size_t line) {
    if (next < line)
      html += markup("<div class='remark'>Lines {} to {} are left out.</div>\n", next, line - 1);
    next = line + 1;
  };
  for (const std::size_t line : lines_to_show(source, result, groups)) {
    skip_to(line);
    html += listed_line(source, line, groups_at[line]);
  }
  skip_to(source.line_count() + 1);
  return markup("<div class='listing'>\n{}</div>\n", html);
}

}  // namespace sate::pages
