#include "app/pages/listing.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "frontend/text.hpp"

namespace sate::pages {
namespace {

constexpr std::size_t most_lines_in_full = 5000;
constexpr std::size_t neighbouring_lines = 5;
constexpr std::size_t longest_line = 2000;  // characters

struct Doubt {
  std::string_view style;
  Place place;
  Markup summary;
  Markup details;
};

std::vector<Doubt> doubts_of(const Result& result) {
  std::vector<Doubt> doubts;
  doubts.reserve(result.dead_transitions.size() + result.warnings.size());
  for (const DeadTransition& dead : result.dead_transitions)
    doubts.push_back({"dead", dead.place,
                      markup("<b>Transition {} of role {} never fires</b>{}{}", dead.label, dead.role,
                             dead.reason.empty() ? "" : ": ", dead.reason),
                      markup("{}{}{}", detail("waits for", dead.awaited),
                             detail("nearest sent", dead.nearest), detail("difference", dead.difference))});
  for (const GoalResult& goal : result.goals)
    if (!goal.exercised)
      doubts.push_back({"warning", goal.place,
                        markup("<b>Goal {} is never exercised</b>: {}", goal.name, goal.why_unexercised)});
  for (const Diagnostic& warning : result.warnings)
    doubts.push_back({"warning", warning.place, markup("<b>Warning</b>: {}", warning.message),
                      detail("hint", warning.hint)});
  return doubts;
}

std::set<std::size_t> lines_to_show(const Source& source, const Result& result,
                                    const std::vector<Doubt>& doubts) {
  const std::size_t reach =
      source.line_count() > most_lines_in_full ? neighbouring_lines : most_lines_in_full;
  std::set<std::size_t> linked{1};
  const auto add_steps = [&](const Trace& trace) {
    for (const Step& step : trace.steps) linked.insert(step.place.line);
  };
  for (const Doubt& doubt : doubts) linked.insert(doubt.place.line);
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
Markup code_of(std::string_view text) {
  Markup html;
  for (std::size_t tab = text.find('\t'); tab != std::string_view::npos; tab = text.find('\t')) {
    html += markup("{}\t", text.substr(0, tab));
    text.remove_prefix(tab + 1);
  }
  return html += markup("{}", text);
}

Markup with_comment(std::string_view text) {
  const std::size_t comment = text.find('%');
  if (comment == std::string_view::npos) return code_of(text);
  return markup("{}<i>{}</i>", code_of(text.substr(0, comment)), code_of(text.substr(comment)));
}

Markup marked_line(std::string_view text, Place place) {
  const std::string_view before = first_characters(text, std::max(place.column, 1U) - 1);
  text.remove_prefix(before.size());
  const std::string_view marked = first_characters(text, place.length);
  return markup("{}<mark>{}</mark>{}", code_of(before), code_of(marked),
                with_comment(text.substr(marked.size())));
}

Markup listed_line(std::size_t number, std::string_view whole, const std::vector<const Doubt*>& doubts) {
  const std::string_view text = first_characters(whole, longest_line);
  Markup html = markup("<div class='line {0}' id='line-{1}' data-number='{1}'><code>{2}{3}</code></div>\n",
                       doubts.empty() ? "" : doubts.front()->style, number,
                       doubts.empty() ? with_comment(text) : marked_line(text, doubts.front()->place),
                       text.size() < whole.size() ? " … (the rest of this line is left out)" : "");
  for (const Doubt* doubt : doubts)
    html += markup("<div class='remark {}'>{}</div>\n", doubt->style, doubt->summary);
  return html;
}

}  // namespace

Markup line_link(Place place) {
  return place.line == 0 ? Markup() : markup("<a class='place' href='#line-{0}'>line {0}</a>", place.line);
}

Markup doubt_list(const Result& result) {
  Markup items;
  for (const Doubt& doubt : doubts_of(result))
    items +=
        markup("<li class='remark {}'>{} {}{}</li>\n", doubt.style, doubt.summary, line_link(doubt.place),
               doubt.details.empty() ? Markup() : markup("<dl>{}</dl>", doubt.details));
  return items.empty() ? items : markup("<ul class='doubts'>\n{}</ul>\n", items);
}

Markup source_listing(const Source& source, const Result& result) {
  const std::vector<Doubt> doubts = doubts_of(result);
  std::map<std::size_t, std::vector<const Doubt*>> doubts_at;
  for (const Doubt& doubt : doubts) doubts_at[doubt.place.line].push_back(&doubt);

  Markup html;
  std::size_t next = 1;
  const auto skip_to = [&](std::size_t line) {
    if (next < line)
      html += markup("<div class='remark'>Lines {} to {} are left out.</div>\n", next, line - 1);
    next = line + 1;
  };
  for (const std::size_t line : lines_to_show(source, result, doubts)) {
    skip_to(line);
    html += listed_line(line, source.line(line), doubts_at[line]);
  }
  skip_to(source.line_count() + 1);
  return markup("<div class='listing'>\n{}</div>\n", html);
}

}  // namespace sate::pages
