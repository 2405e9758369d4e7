#include "command/report.hpp"

#include <algorithm>

#include "api/commands.hpp"
#include "report/expectation.hpp"
#include "report/json.hpp"
#include "report/pages/pages.hpp"
#include "report/text/avispa.hpp"
#include "report/text/comparison.hpp"
#include "report/text/kinds.hpp"
#include "report/text/latex.hpp"
#include "report/text/text.hpp"
#include "report/text/words.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace {

Exit exit_of(Verdict verdict) {
  if (verdict == Verdict::inconclusive) return Exit::inconclusive;
  return verdict == Verdict::no_attack || verdict == Verdict::plan ? Exit::success : Exit::failure;
}

Exit exit_of_simulation(const Result& result) {
  if (result.stop != Stop::none) return Exit::inconclusive;
  return honest_run_of(result) != nullptr && result.dead_transitions.empty() ? Exit::success : Exit::failure;
}

// Whether the search for what never happens has ended without an answer.
bool may_hide_warnings(const Result& result) {
  return result.stop != Stop::none || contains(result.caveats, Result::transitions_unsettled);
}

// What the summary of many files says beside the verdict.
std::string summary_note(const Survey& survey) {
  const Result& result = survey.overall;
  std::vector<std::string> parts;
  if (result.verdict == Verdict::attack && !survey.checks.empty()) parts.push_back(when_attacked(survey));
  if (result.verdict == Verdict::attack) parts.push_back(goal_list(broken_goals(result)));
  if (result.verdict == Verdict::plan) parts.push_back(formatted("length {}", result.length.value_or(0)));
  if (worded_verdict(result) == Verdict::inconclusive) parts = result.caveats;
  for (const GoalResult& goal : result.goals)
    if (result.verdict == Verdict::inconclusive && goal.verdict == result.verdict)
      add_once(parts, goal.obstacle);
  parts.push_back(reached_count(result));
  parts.push_back(warning_counts(result));
  if (is_proved(result)) {
    parts.push_back("proved " + result.brief_proof_scope);
    append_all(parts, result.caveats);
  } else if (!scope_of(result).empty()) {
    parts.emplace_back(result.exhaustive ? "exhaustive" : "not exhaustive");
    parts.push_back(bounds_of(result));
    // Nothing else would tell that an exhaustive answer leaves something out.
    if (result.exhaustive) append_all(parts, result.caveats);
  }
  std::erase(parts, "");
  return joined(parts, "; ");
}

}  // namespace

std::string rendered_table(const Request& request, const std::vector<GoalCell>& cells) {
  const GoalTable table = goal_table(cells, request.each_kind ? Against::kinds : Against::files);
  return request.format == Format::csv ? table_csv(table) : table_latex(table);
}

Reporter::Reporter(const Request& request, const std::string& path)
    : request_(request), subject_{path == "-" ? "<stdin>" : path} {}

bool Reporter::is_planning(const Result& result) const {
  return request_.command == Command::plan || result.verdict == Verdict::plan;
}

Height Reporter::height() const {
  if (request_.verbose || request_.command == Command::translate) return std::nullopt;
  return request_.height;
}

Lines Reporter::error_lines() const {
  return Lines(request_.error_screen.has_colour, request_.error_screen.columns);
}

std::string Reporter::rendered(const Survey& survey, const std::vector<std::string>& changes,
                               double seconds) const {
  const Result& result = survey.overall;
  if (request_.format == Format::json) return result_json(name(), survey, changes);
  // Of many files, the batch makes one table.
  if (request_.is_goal_table())
    return request_.files.size() > 1 ? "" : rendered_table(request_, cells_of(name(), survey));
  // Other programs read AVISPA's format and plans.
  const bool is_for_people = request_.format == Format::text && !is_planning(result);
  const Screen& screen = request_.output_screen;
  Lines lines(screen.has_colour, is_for_people ? screen.columns : SIZE_MAX);
  if (request_.format == Format::avispa) {
    add_avispa_report(lines, name(), result, seconds);
    return lines.take();
  }
  if (is_planning(result))
    add_plan_report(lines, subject_, result);
  else if (request_.command == Command::simulate)
    add_simulation(lines, subject_, result, height());
  else
    add_check_report(lines, subject_, survey, height());
  if (request_.verbose) add_statistics(lines, result, is_planning(result) ? "; " : "  ");
  add_plan_cost(lines, result);
  if (request_.expectation) add_changes(lines, name(), changes);
  return lines.take();
}

std::string Reporter::diagnostics(const std::vector<Diagnostic>& list, Severity severity) const {
  Lines lines = error_lines();
  add_diagnostics(lines, subject_, severity, list, height());
  return lines.take();
}

// With --expect, an attack is no failure and a proof is no success: only a change counts.
void Reporter::judge_by(const std::vector<std::string>& changes, Outcome& outcome) const {
  outcome.exit = changes.empty() ? Exit::success : Exit::failure;
  outcome.verdict = changes.empty() ? "as expected" : "unexpected";
  outcome.note = joined(changes, "; ");
  if (changes.empty() || request_.format == Format::text || request_.format == Format::json) return;
  Lines lines = error_lines();
  add_changes(lines, name(), changes);
  outcome.errors += lines.take();
}

Outcome Reporter::result(Survey survey, double seconds) const {
  Result& result = survey.overall;
  result.statistics.push_back({"total", "wall_seconds", seconds});
  const std::vector<std::string> changes =
      request_.expectation ? request_.expectation->changes(name(), survey) : std::vector<std::string>();
  Outcome outcome{
      .exit = request_.command == Command::simulate ? exit_of_simulation(result) : exit_of(result.verdict),
      .output = rendered(survey, changes, seconds),
      .verdict = std::string(phrase_of(worded_verdict(result))),
      .note = summary_note(survey)};
  const bool wants_plan = request_.command == Command::plan ||
                          (request_.command == Command::decode && result.verdict == Verdict::inconclusive);
  outcome.lacks_plan = wants_plan && request_.format == Format::text && result.verdict != Verdict::plan;
  // A plan file has no room for warnings.
  if (is_planning(result) && request_.format == Format::text)
    outcome.errors = diagnostics(result.warnings, Severity::warning);
  if (request_.is_goal_table()) {  // nor has a table
    outcome.cells = cells_of(name(), survey);
    Lines lines = error_lines();
    for (const std::string& caveat : result.caveats)
      lines.add({name() + ": ", {"note: ", Ink::caution}, caveat});
    add_warnings(lines, subject_, result, height());
    outcome.errors = lines.take();
  }
  if (request_.expectation) judge_by(changes, outcome);
  if (const std::string counts = warning_counts(result); request_.strict && !counts.empty()) {
    outcome.exit = Exit::bad_input;
    outcome.errors += diagnostics({{{}, "--strict: " + counts}}, Severity::error);
  } else if (request_.strict && outcome.exit == Exit::success && may_hide_warnings(result)) {
    outcome.exit = Exit::inconclusive;
    outcome.errors += diagnostics(
        {{{},
          "--strict was not decided: it is open whether every transition fires and every goal is exercised"}},
        Severity::warning);
  }
  return outcome;
}

Outcome Reporter::comparison(const ComparedFile& comparison) const {
  const bool is_alone = request_.files.size() == 1;
  std::string output;
  if (request_.format == Format::json) {
    output = comparison_json(comparison);
  } else if (request_.format == Format::csv) {
    output = (is_alone ? comparison_csv_heading(clause_families()) : "") +
             comparison_csv(comparison, clause_families());
  } else {
    // A table is not broken to fit a narrow terminal, where it would no longer be one.
    Lines lines(request_.output_screen.has_colour, Screen::most_columns);
    if (!is_alone) lines.add({{name(), Ink::strong}});
    add_comparison(lines, comparison.rows);
    output = lines.take();
  }
  // One row's attack or plan stands, whatever rows with other bounds say.
  std::vector<Verdict> verdicts = mapped(comparison.rows, &ComparisonRow::verdict);
  std::erase(verdicts, Verdict::inconclusive);
  Verdict verdict = verdicts.empty() ? Verdict::inconclusive : verdicts.front();
  for (const Verdict reached : {Verdict::attack, Verdict::plan})
    if (contains(verdicts, reached)) verdict = reached;
  return {
      .exit = verdicts.empty() ? Exit::inconclusive : Exit::success,
      .output = std::move(output),
      .errors = diagnostics(comparison.warnings, Severity::warning),
      .verdict = std::string(phrase_of(verdict)),
      .note = formatted("{} of {} with a verdict", verdicts.size(), counted(comparison.rows.size(), "row"))};
}

Outcome Reporter::limit(const LimitReached& limit, double seconds) const {
  const bool has_verdict = request_.command != Command::translate && request_.command != Command::compare;
  if (has_verdict || request_.format == Format::json) return result({inconclusive(limit)}, seconds);
  Lines lines(request_.error_screen.has_colour);
  lines.add({name() + ": ", {"inconclusive: ", Ink::caution}, limit.what()});
  return {.exit = Exit::inconclusive,
          .errors = lines.take(),
          .verdict = std::string(phrase_of(Verdict::inconclusive)),
          .note = limit.what()};
}

Outcome Reporter::failure(double seconds) const {
  try {
    return limit(limit_in_flight(), seconds);
  } catch (const InputError& error) {
    return bad_input(error.errors());
  } catch (const std::exception& error) {
    return internal_error(error.what());
  } catch (...) {
    return internal_error("an unknown exception");
  }
}

Outcome Reporter::bad_input(const std::vector<Diagnostic>& errors) const {
  Lines lines(false);
  if (request_.format == Format::avispa) add_avispa_refusal(lines, name(), errors);
  Outcome outcome{.exit = Exit::bad_input,
                  .output = request_.format == Format::json ? errors_json(name(), errors) : lines.take(),
                  .errors = diagnostics(errors, Severity::error),
                  .verdict = "error",
                  .note = message_with_line(errors.front())};
  if (request_.is_goal_table()) outcome.cells = {{.file = name(), .mark = Mark::error}};
  if (request_.watch && !request_.report_file.empty()) {
    Lines plain(false);
    add_diagnostics(plain, subject_, Severity::error, errors, height());
    outcome.files.push_back({request_.report_file, notice_html(name(), outcome.verdict, plain.take())});
  }
  return outcome;
}

Outcome Reporter::internal_error(const std::string& what) const {
  Outcome outcome = bad_input(
      {{{}, "internal error: " + what, "this is a fault in sate; please report it with the input"}});
  outcome.exit = Exit::internal_error;
  return outcome;
}

}  // namespace sate
