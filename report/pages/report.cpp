// The page of a check, in the order of the terminal's report: the verdict, the goals, the warnings, the
// attacks.
#include "report/pages/assets.hpp"
#include "report/pages/chart.hpp"
#include "report/pages/listing.hpp"
#include "report/pages/pages.hpp"
#include "report/pages/player.hpp"
#include "report/text/words.hpp"

namespace sate {
namespace pages {
namespace {

std::string headline_of(const Result& result) {
  const std::size_t broken = broken_goals(result).size();
  if (broken > 0) return formatted("attack on {} of {}", broken, counted(result.goals.size(), "goal"));
  const std::string scope = scope_of(result);
  return formatted("{}{}{}", phrase_of(result.verdict), scope.empty() ? "" : " ", scope);
}

// A `no attack` that something puts in doubt does not get the colour of safety.
std::string_view tone_of(Verdict verdict, bool has_warnings) {
  if (verdict == Verdict::attack) return "bad";
  return verdict == Verdict::inconclusive || has_warnings ? "caution" : "good";
}

Markup summary_of(const Source& source, const Result& result) {
  const std::string counts = warning_counts(result);
  Markup conditions = detail("Bounds", result.bounds.empty() ? "none" : bounds_of(result));
  conditions += detail("Proofs", result.proof_scope.empty() ? "" : "for " + result.proof_scope);
  conditions += detail("Assumes", joined(result.assumptions, "; "));
  for (const std::string& caveat : result.caveats) conditions += detail("Note", caveat);
  return markup("<header class='{}'>\n<p class='file'>{}</p>\n<h1>{}</h1>\n{}<dl>{}</dl>\n</header>\n",
                tone_of(result.verdict, !counts.empty()), source.name(), headline_of(result),
                counts.empty() ? Markup()
                               : markup("<p><a href='#doubts'>{} {}</a></p>\n",
                                        result.verdict == Verdict::no_attack ? "But" : "Also,", counts),
                conditions);
}

Markup meaning_of(const GoalResult& goal, std::size_t number, const Result& result) {
  if (!goal.obstacle.empty()) return markup("stays open: {}", goal.obstacle);
  if (goal.verdict == Verdict::inconclusive) return markup("not settled");
  if (goal.verdict == Verdict::attack) {
    if (goal.trace.steps.empty()) return {};
    const std::vector<std::string>& violation = goal.trace.steps.back().events;
    return markup("<a href='#attack-{}'>{}</a>", number,
                  violation.empty() ? "the attack" : violation.front());
  }
  if (!goal.exercised) return markup("never exercised: {}", goal.why_unexercised);
  if (goal.proved) return markup("holds for {}", result.proof_scope);
  return markup("{} <span class='quiet'>{}{}</span>",
                result.exhaustive ? "none in this scenario (exhaustive)"
                                  : "none found, but the search was not exhaustive",
                result.bounds.empty() ? "" : "· ", bounds_of(result));
}

Markup goal_table(const Result& result) {
  Markup rows;
  std::size_t number = 0;
  for (const GoalResult& goal : result.goals)
    rows += markup("<tr><td><span class='badge {}'>{}</span></td><th>{} {}</th><td>{}</td></tr>\n",
                   tone_of(goal.verdict, !goal.exercised), phrase_of(goal), title_of(goal),
                   line_link(goal.place), meaning_of(goal, ++number, result));
  return rows.empty() ? rows : markup("<table class='goals'>\n{}</table>\n", rows);
}

Markup section(std::string_view id, std::string_view title, const Markup& content) {
  return content.empty() ? content
                         : markup("<section id='{}'>\n<h2>{}</h2>\n{}</section>\n", id, title, content);
}

Markup insider_lines_of(const Result& result) {
  if (result.insider_lines.empty()) return {};
  return markup(
      "<p>To get the attack without <code>--insiders</code>, paste:</p>\n<pre "
      "class='paste'><code>{}</code></pre>\n",
      preformatted(joined(result.insider_lines, "\n")));
}

Markup traces_of(const Result& result) {
  const Trace* honest_run = honest_run_of(result);
  const std::string_view replayed = result.replayed ? " (replayed)" : "";
  Markup html;
  std::size_t number = 0;
  for (const GoalResult& goal : result.goals)
    if (++number; goal.verdict == Verdict::attack && !goal.trace.steps.empty())
      html += section(formatted("attack-{}", number), formatted("Attack on {}{}", title_of(goal), replayed),
                      player(&goal.trace, honest_run));
  if (!html.empty()) return html;
  if (!result.trace.steps.empty())
    return section("attack-1", formatted("The attack{}", replayed), player(&result.trace, honest_run));
  return honest_run == nullptr ? html : section("run", "Without the intruder", player(nullptr, honest_run));
}

}  // namespace
}  // namespace pages

std::string chart_svg(const Source& source, const Result& result) {
  if (!result.trace.steps.empty())
    return pages::chart_file(formatted("{}: {}", source.name(), phrase_of(result.verdict)), result.trace);
  const Trace* honest_run = honest_run_of(result);
  const std::string counts = warning_counts(result);
  return pages::chart_file(
      formatted("{}: {}{}{}; {}", source.name(), pages::headline_of(result), counts.empty() ? "" : ", but ",
                counts, honest_run == nullptr ? "there is no run to draw" : "the honest run"),
      honest_run == nullptr ? Trace{} : *honest_run);
}

std::string report_html(const Source& source, const Result& result) {
  using namespace pages;
  const Markup body = markup(
      "{}<main>\n{}{}{}{}{}</main>\n<script>{}</script>\n", summary_of(source, result),
      section("goals", "Goals", goal_table(result)),
      section("doubts", "Doubts about the model", warning_list(result)), traces_of(result),
      section("insiders", "The insider's sessions", insider_lines_of(result)),
      section("source", "Source", source_listing(source, result)), Markup::trusted(std::string(player_js)));
  return html_document(formatted("{}: {}", source.name(), headline_of(result)),
                       Markup::trusted(std::string(chart_css)), body);
}

}  // namespace sate
