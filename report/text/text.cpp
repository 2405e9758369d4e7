#include "report/text/text.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "report/text/kinds.hpp"
#include "report/text/moves.hpp"
#include "report/text/words.hpp"
#include "sate/format.hpp"

namespace sate {
namespace {

constexpr std::size_t goals_in_headline = 3;

void add_headline(Lines& lines, const Subject& subject, const Survey& survey) {
  const Result& result = survey.overall;
  const std::vector<const GoalResult*> broken = broken_goals(result);
  const std::string counts = warning_counts(result);
  Row line{subject.name + ": "};
  const Verdict verdict = worded_verdict(result);
  if (verdict == Verdict::attack) {
    line.emplace_back("ATTACK", Ink::bad);
    if (!survey.checks.empty())
      line.emplace_back(" " + when_attacked(survey));
    else if (!broken.empty())
      line.emplace_back(
          " on " + (broken.size() > goals_in_headline ? counted(broken.size(), "goal") : goal_list(broken)));
  } else if (!result.goals.empty() && std::ranges::all_of(result.goals, is_reached)) {
    line.emplace_back(reached_count(result));
  } else {
    line.emplace_back(phrase_of(verdict), counts.empty() ? ink_of(verdict) : Ink::caution);
    if (const std::string scope = scope_of(result); !scope.empty()) line.emplace_back(" " + scope);
    if (const std::string reached = reached_count(result); !reached.empty())
      line.emplace_back("; " + reached);
  }
  if (survey.checks.empty() && !result.compromise.empty())
    line.emplace_back(", under --compromise " + joined(result.compromise, ","));
  lines.add(line);
  if (counts.empty()) return;
  lines.add({"  ",
             {verdict == Verdict::no_attack ? "but " : "also, ", Ink::caution},
             {counts, Ink::caution},
             " (see below)"});
}

void add_conditions(Lines& lines, const Result& result, std::string_view margin,
                    const std::string& kinds = {}) {
  std::vector<Row> rows;
  if (!kinds.empty()) rows.push_back({"leaks:", kinds});
  const bool negative = !scope_of(result).empty();
  if (!result.proof_scope.empty()) rows.push_back({"proofs:", "for " + result.proof_scope});
  // Bounds say nothing about a proof, but the search for dead transitions has kept to them.
  const bool has_bounded_claim = !is_proved(result) || !warning_counts(result).empty();
  if (has_bounded_claim && (negative || (!result.bounds.empty() && result.verdict != Verdict::plan)))
    rows.push_back({"bounds:", result.bounds.empty() ? "none" : bounds_of(result)});
  if (!result.assumptions.empty()) rows.push_back({"assumes:", joined(result.assumptions, "; ")});
  for (const std::string& caveat : result.caveats) rows.push_back({{"note:", Ink::caution}, caveat});
  lines.table(rows, "ll", margin);
}

std::string_view remark_on(const GoalResult& goal) {
  return !goal.exercised ? "never exercised" : goal.rests_on_axioms ? "rests on axioms" : "";
}

std::string fate_of(const GoalResult& goal) {
  return formatted("{}{}{}", phrase_of(goal), remark_on(goal).empty() ? "" : ", ", remark_on(goal));
}

// Many goals share a row if they have fared alike.
void add_goals(Lines& lines, const Result& result, bool is_compact) {
  std::map<std::string, std::vector<const GoalResult*>> by_fate;
  for (const GoalResult& goal : result.goals) by_fate[fate_of(goal)].push_back(&goal);
  std::vector<Row> rows;
  for (const GoalResult& goal : result.goals) {
    const bool is_neutral = goal.asks_if_reachable && goal.verdict != Verdict::inconclusive;
    const Ink ink = !goal.exercised ? Ink::caution : is_neutral ? Ink::plain : ink_of(goal.verdict);
    const Span remark(std::string(remark_on(goal)), Ink::caution);
    if (!is_compact)
      rows.push_back({{phrase_of(goal), ink}, title_of(goal), remark});
    else if (const auto& alike = by_fate.at(fate_of(goal)); alike.front() == &goal)
      rows.push_back({{fate_of(goal), ink}, goal_list(alike)});
  }
  if (!rows.empty()) lines.gap();
  lines.table(rows, "lll", "  ");
}

void add_obstacles(Lines& lines, const Result& result) {
  for (const GoalResult& goal : result.goals) {
    if (goal.obstacle.empty()) continue;
    lines.gap();
    lines.add({{title_of(goal) + " stays open: ", Ink::caution}, goal.obstacle});
  }
}

void add_insider_lines(Lines& lines, const Result& result) {
  if (result.insider_lines.empty()) return;
  lines.gap();
  lines.add({{"To get this attack without --insiders, paste:", Ink::strong}});
  for (const std::string& line : result.insider_lines)
    lines.unbroken({"  ", {line, line.starts_with('%') ? Ink::faint : Ink::plain}});
}

// The most items, and at least one, with which `add` keeps to the height.
template <class Add>
std::size_t most_that_fit(const Lines& lines, std::size_t items, Height height, const Add& add) {
  if (!height) return items;
  for (items = std::min(items, *height); items > 1; --items) {
    Lines trial = lines;
    add(trial, items);
    if (trial.count() <= *height) break;
  }
  return items;
}

void add_fitting(Lines& lines, const Subject& subject, Severity severity,
                 const std::vector<DiagnosticGroup>& groups, Height height) {
  const auto add = [&](Lines& to, std::size_t most) { add_groups(to, subject, severity, groups, most); };
  add(lines, most_that_fit(lines, groups.size(), height, add));
}

std::string shown_value(const Statistic& statistic) {
  if (const auto* count = std::get_if<std::uint64_t>(&statistic.value)) return std::to_string(*count);
  if (const auto* text = std::get_if<std::string>(&statistic.value)) return *text;
  const double number = std::get<double>(statistic.value);
  return statistic.name.ends_with("seconds") ? formatted("{:.3f}", number) : formatted("{:.6g}", number);
}

}  // namespace

Ink ink_of(Verdict verdict) {
  if (verdict == Verdict::inconclusive) return Ink::caution;
  return verdict == Verdict::no_attack || verdict == Verdict::plan ? Ink::good : Ink::bad;
}

// The first few causes go before further attacks, since an attack on a model with mistakes may mean little.
void add_check_report(Lines& lines, const Subject& subject, const Survey& survey, Height height) {
  constexpr std::size_t few_warnings = 5;
  const Result& result = survey.overall;
  const Result attacks = with_every_attack(survey);
  const std::vector<DiagnosticGroup> groups = warnings_of(result, !height);
  const auto add_rest = [&](Lines& to, std::size_t most) {
    add_attacks(to, attacks, most);
    add_insider_lines(to, result);
    add_groups(to, subject, Severity::warning, groups, few_warnings);
  };
  add_headline(lines, subject, survey);
  add_conditions(lines, result, "  ", kinds_in_force(survey));
  const bool is_compact = height && result.goals.size() > *height / 4;
  if (survey.checks.empty())
    add_goals(lines, result, is_compact);
  else
    add_kind_table(lines, survey, is_compact);
  add_obstacles(lines, result);
  add_attacks(lines, attacks, most_that_fit(lines, count_attacks(attacks), height, add_rest));
  add_insider_lines(lines, result);
  add_fitting(lines, subject, Severity::warning, groups, height);
}

void add_warnings(Lines& lines, const Subject& subject, const Result& result, Height height) {
  add_fitting(lines, subject, Severity::warning, warnings_of(result, !height), height);
}

void add_diagnostics(Lines& lines, const Subject& subject, Severity severity,
                     const std::vector<Diagnostic>& list, Height height) {
  add_fitting(lines, subject, severity, groups_of(list, !height), height);
}

void add_simulation(Lines& lines, const Subject& subject, const Result& result, Height height) {
  if (const Trace* run = honest_run_of(result)) {
    lines.add({subject.name + ": ", {"the honest run", Ink::strong}});
    add_honest_run(lines, *run);
  } else if (result.stop != Stop::none) {
    lines.add({subject.name + ": ", {"inconclusive", Ink::caution}});
    add_conditions(lines, result, "  ");
  } else {
    lines.add(
        {subject.name + ": ", {"no honest run", Ink::bad}, ": no transition fires without the intruder"});
  }
  add_warnings(lines, subject, result, height);
}

void add_plan_report(Lines& lines, const Subject& subject, const Result& result) {
  const std::string length =
      formatted("of length {}{}", result.length.value_or(0), result.replayed ? " (replayed)" : "");
  lines.add({formatted("; {}: ", subject.name),
             {phrase_of(result.verdict), ink_of(result.verdict)},
             formatted(" {}", result.verdict == Verdict::plan ? length : scope_of(result))});
  add_conditions(lines, result, "; ");
  for (const Step& step : result.trace.steps) lines.add({step.is_goal ? "; reaches " : "", step.action});
}

void add_plan_cost(Lines& lines, const Result& result) {
  if (result.cost)
    lines.add({formatted("; cost = {} ({} cost)", *result.cost, result.unit_cost ? "unit" : "general")});
}

void add_statistics(Lines& lines, const Result& result, std::string_view margin) {
  std::vector<Row> rows;
  std::string_view stage;
  for (const Statistic& statistic : result.statistics) {
    std::string name = statistic.name;
    std::ranges::replace(name, '_', ' ');
    rows.push_back(
        {{statistic.stage == stage ? "" : statistic.stage, Ink::strong}, name, shown_value(statistic)});
    stage = statistic.stage;
  }
  stage = "decided by";
  for (const GoalResult& goal : result.goals)
    if (!goal.engine.empty())
      rows.push_back({{std::string(std::exchange(stage, "")), Ink::strong}, goal.engine, goal.name});
  if (!rows.empty()) lines.gap();
  lines.table(rows, "lll", margin);
}

}  // namespace sate
