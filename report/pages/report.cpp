// The page of a check, in the order of the terminal's report: the verdict, the goals, the warnings, the
// attacks.
#include "report/pages/assets.hpp"
#include "report/pages/chart.hpp"
#include "report/pages/listing.hpp"
#include "report/pages/pages.hpp"
#include "report/pages/player.hpp"
#include "report/text/goal_table.hpp"
#include "report/text/kinds.hpp"
#include "report/text/words.hpp"

namespace sate {
namespace pages {
namespace {

std::string headline_of(const Result& result) {
  const std::size_t broken = broken_goals(result).size();
  if (broken > 0) return formatted("attack on {} of {}", broken, counted(result.goals.size(), "goal"));
  return answer_of(result);
}

std::string headline_of(const Survey& survey) {
  const bool names_kinds = !survey.checks.empty() && survey.overall.verdict == Verdict::attack;
  return names_kinds ? "attack " + when_attacked(survey) : headline_of(survey.overall);
}

// A `no attack` that something puts in doubt does not get the colour of safety.
std::string_view tone_of(Verdict verdict, bool has_warnings) {
  if (verdict == Verdict::attack) return "bad";
  return verdict == Verdict::inconclusive || has_warnings ? "caution" : "good";
}

std::string_view tone_of(const GoalResult& goal) {
  const bool is_neutral = goal.asks_if_reachable && goal.verdict != Verdict::inconclusive;
  return is_neutral ? "bounded" : tone_of(goal.verdict, !goal.exercised);
}

Markup summary_of(const Source& source, const Survey& survey) {
  const Result& result = survey.overall;
  const std::string counts = warning_counts(result);
  Markup conditions = detail("Leaks", kinds_in_force(survey));
  conditions += detail("Bounds", result.bounds.empty() ? "none" : bounds_of(result));
  conditions += detail("Proofs", result.proof_scope.empty() ? "" : "for " + result.proof_scope);
  conditions += detail("Assumes", joined(result.assumptions, "; "));
  for (const std::string& caveat : result.caveats) conditions += detail("Note", caveat);
  return markup("<header class='{}'>\n<p class='file'>{}</p>\n<h1>{}</h1>\n{}<dl>{}</dl>\n</header>\n",
                tone_of(worded_verdict(result), !counts.empty()), source.name(), headline_of(survey),
                counts.empty()
                    ? Markup()
                    : markup("<p><a href='#doubts'>{} {}</a></p>\n",
                             worded_verdict(result) == Verdict::no_attack ? "But" : "Also,", counts),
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
  if (goal.proved)
    return markup("{} for {}", goal.asks_if_reachable ? "proved" : "holds", result.proof_scope);
  return markup("{} <span class='quiet'>{}{}</span>",
                result.exhaustive ? "none in this scenario (exhaustive)"
                                  : "none found, but the search was not exhaustive",
                result.bounds.empty() ? "" : "· ", bounds_of(result));
}

Markup verdict_list(const Result& result) {
  Markup rows;
  std::size_t number = 0;
  for (const GoalResult& goal : result.goals)
    rows +=
        markup("<tr><td><span class='badge {}'>{}</span></td><th>{} {}</th><td>{}</td></tr>\n", tone_of(goal),
               phrase_of(goal), title_of(goal), line_link(goal.place), meaning_of(goal, ++number, result));
  return rows.empty() ? rows : markup("<table class='goals'>\n{}</table>\n", rows);
}

Markup badge_of(Mark mark) {
  const MarkStyle& style = style_of(mark);
  const char* const tone = mark == Mark::attack        ? "bad"
                           : style.ink == Ink::caution ? "caution"
                           : mark == Mark::proved      ? "good"
                           : mark == Mark::no_attack   ? "bounded"
                                                       : "quiet";
  return markup("<span class='badge {}'>{}</span>", tone, style.word);
}

// Each attack is a link to its section. One that needs no leak has a single section for all kinds.
Markup kind_table(const Survey& survey) {
  if (survey.overall.goals.empty()) return {};
  const GoalTable table = goal_table(cells_of({}, survey), Against::kinds);
  const std::vector<SurveyAttack> attacks = distinct_attacks(survey);
  Markup heading;
  for (const std::string& kind : table.columns) heading += markup("<th>{}</th>", kind);
  Markup rows;
  Markup legend;
  for (std::size_t goal = 0; goal < table.lines.size(); ++goal) {
    Markup cells;
    std::size_t section = 0;
    for (std::size_t check = 0; check < table.columns.size(); ++check) {
      for (std::size_t number = 0; number < attacks.size(); ++number)
        if (attacks[number].goal == goal && attacks[number].check == check) section = number + 1;
      const Mark mark = table.lines[goal].marks[check];
      cells += mark == Mark::attack ? markup("<td><a href='#attack-{}'>{}</a></td>", section, badge_of(mark))
                                    : markup("<td>{}</td>", badge_of(mark));
    }
    const GoalResult& overall = survey.overall.goals[goal];
    rows += markup("<tr><th>{} {}</th>{}</tr>\n", title_of(overall), line_link(overall.place), cells);
    if (!overall.obstacle.empty())
      legend += detail("open", formatted("{}: {}", title_of(overall), overall.obstacle));
  }
  for (const GoalTable::Explanation& entry : table.legend)
    legend += markup("<dt>{}</dt><dd>{}</dd>", badge_of(entry.mark), entry.meaning());
  return markup(
      "<div class='scroller'><table class='kinds'>\n<thead><tr><td></td>{}</tr></thead>\n{}</table></div>\n"
      "<dl class='marks'>{}</dl>\n",
      heading, rows, legend);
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

// `honest_run` is drawn beside each attack, if it is given.
Markup attacks_of(const Result& result, const Trace* honest_run) {
  const std::string_view replayed = result.replayed ? " (replayed)" : "";
  Markup html;
  std::size_t number = 0;
  for (const GoalResult& goal : result.goals)
    if (++number; goal.verdict == Verdict::attack && !goal.trace.steps.empty())
      html += section(formatted("attack-{}", number),
                      formatted("{}{}{}", trace_heading({&goal}), under_compromise(goal.trace), replayed),
                      player(&goal.trace, honest_run));
  if (!html.empty() || result.trace.steps.empty()) return html;
  return section("attack-1", formatted("The {}{}", phrase_of(result.verdict), replayed),
                 player(&result.trace, honest_run));
}

Markup honest_section(const Trace* honest_run) {
  return honest_run == nullptr ? Markup()
                               : section("run", "Without the intruder", player(nullptr, honest_run));
}

std::string page_of(const Source& source, const Survey& survey, const Markup& traces, const Markup& listing) {
  const Result& result = survey.overall;
  const Markup body =
      markup("{}<main>\n{}{}{}{}{}</main>\n<script>{}</script>\n", summary_of(source, survey),
             section("goals", "Goals", survey.checks.empty() ? verdict_list(result) : kind_table(survey)),
             section("doubts", "Doubts about the model", warning_list(result)), traces,
             section("insiders", "The insider's sessions", insider_lines_of(result)),
             section("source", "Source", listing), Markup::trusted(std::string(player_js)));
  return html_document(formatted("{}: {}", source.name(), headline_of(survey)),
                       Markup::trusted(std::string(chart_css)), body);
}

}  // namespace
}  // namespace pages

std::string chart_svg(const Source& source, const Result& result) {
  if (!result.trace.steps.empty())
    return pages::chart_file(
        formatted("{}: {}{}", source.name(),
                  worded_verdict(result) == result.verdict ? phrase_of(result.verdict) : "reachable",
                  under_compromise(result.trace)),
        result.trace);
  const Trace* honest_run = honest_run_of(result);
  const std::string counts = warning_counts(result);
  return pages::chart_file(
      formatted("{}: {}{}{}; {}", source.name(), pages::headline_of(result), counts.empty() ? "" : ", but ",
                counts, honest_run == nullptr ? "there is no run to draw" : "the honest run"),
      honest_run == nullptr ? Trace{} : *honest_run);
}

std::string report_html(const Source& source, const Result& result) { return survey_html(source, {result}); }

std::string survey_html(const Source& source, const Survey& survey) {
  using namespace pages;
  const Trace* honest_run = honest_run_of(survey.overall);
  const Markup attacks = attacks_of(with_every_attack(survey), honest_run);
  return page_of(source, survey, attacks.empty() ? honest_section(honest_run) : attacks,
                 source_listing(source, survey.overall));
}

std::string pane_html(const Source& source, const Survey& survey) {
  using namespace pages;
  Markup traces = attacks_of(with_every_attack(survey), nullptr);
  traces += honest_section(honest_run_of(survey.overall));
  return page_of(source, survey, traces, {});
}

}  // namespace sate
