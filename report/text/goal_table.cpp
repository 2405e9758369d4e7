#include "report/text/goal_table.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "report/text/csv.hpp"
#include "report/text/words.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "sate/options.hpp"

namespace sate {
namespace {

constexpr std::array<MarkStyle, 10> mark_styles{{
    {"proved", "proved", "$\\surd$", Ink::good, "proved"},
    {"no attack", "no attack", "$(\\surd)$", Ink::plain, "no attack within the bounds, but no proof"},
    {"attack", "ATTACK", "$\\times$", Ink::bad, "there is an attack"},
    {"reachable", "reachable", "$\\bullet$", Ink::plain, "the event can happen"},
    {"unreachable", "unreachable", "$\\circ$", Ink::plain, "it is proved that the event never happens"},
    {"open", "open", "?", Ink::caution, "the goal was not settled"},
    {"never exercised", "idle", "$\\emptyset$", Ink::caution,
     "the goal is never exercised, and holds only because its events never happen"},
    {"not applicable", "n/a", "n/a", Ink::faint, "the kind does not apply"},
    {"error", "error", "!", Ink::caution, "the file could not be checked"},
    {"", "", "", Ink::plain, ""},
}};

Mark mark_of(const GoalResult& goal) {
  if (goal.verdict == Verdict::attack) return is_reached(goal) ? Mark::reachable : Mark::attack;
  if (goal.verdict == Verdict::inconclusive || !goal.obstacle.empty()) return Mark::open;
  if (!goal.exercised) return Mark::unexercised;
  if (goal.proved && goal.asks_if_reachable) return Mark::unreachable;
  return goal.proved ? Mark::proved : Mark::no_attack;
}

std::string extent_of(Mark mark, const Result& result, const Result& overall) {
  if (mark == Mark::proved || mark == Mark::unreachable) return "for " + overall.proof_scope;
  if (mark != Mark::no_attack) return {};
  return formatted("{} search{}{}", result.exhaustive ? "an exhaustive" : "not an exhaustive",
                   result.bounds.empty() ? "" : ", with ", bounds_of(result));
}

// Goals of one file that have the same title are numbered, so that neither hides the other.
std::vector<std::string> distinct_titles(const std::vector<GoalResult>& goals) {
  std::map<std::string, unsigned> seen;
  return mapped(goals, [&](const GoalResult& goal) {
    const std::string title = title_of(goal);
    const unsigned number = ++seen[title];
    return number == 1 ? title : formatted("{} #{}", title, number);
  });
}

std::vector<std::string> extents_of(Mark mark, const std::vector<GoalCell>& cells,
                                    std::string GoalCell::*name) {
  std::vector<std::string> extents;
  std::vector<std::vector<std::string>> names;
  for (const GoalCell& cell : cells) {
    if (cell.mark != mark || cell.extent.empty()) continue;
    if (add_once(extents, cell.extent)) names.emplace_back();
    add_once(names[position_of(extents, cell.extent)], cell.*name);
  }
  if (extents.size() > 1)
    for (std::size_t number = 0; number < extents.size(); ++number)
      extents[number] = formatted("{}: {}", in_words(names[number]), extents[number]);
  return extents;
}

}  // namespace

const MarkStyle& style_of(Mark mark) { return mark_styles.at(static_cast<std::size_t>(mark)); }

std::string GoalTable::Explanation::meaning() const {
  const std::string words(style_of(mark).meaning);
  return extents.empty() ? words : formatted("{} ({})", words, joined(extents, "; "));
}

std::vector<GoalCell> cells_of(const std::string& file, const Survey& survey) {
  const std::vector<std::string> titles = distinct_titles(survey.overall.goals);
  if (titles.empty())
    return {
        {.file = file, .mark = survey.overall.verdict == Verdict::inconclusive ? Mark::open : Mark::absent}};
  std::vector<GoalCell> cells;
  const auto add = [&](std::size_t goal, const std::string& kind, const Result& result) {
    const Mark mark = mark_of(result.goals[goal]);
    cells.push_back({file, titles[goal], kind, mark, extent_of(mark, result, survey.overall)});
  };
  for (std::size_t goal = 0; goal < titles.size(); ++goal) {
    if (survey.checks.empty()) add(goal, {}, survey.overall);
    for (const KindCheck& check : survey.checks)
      if (check.applies())
        add(goal, check.kind, check.result);
      else
        cells.push_back({file, titles[goal], check.kind, Mark::inapplicable, check.refusal});
  }
  return cells;
}

GoalTable goal_table(const std::vector<GoalCell>& cells, Against columns) {
  std::vector<std::string> files;
  for (const GoalCell& cell : cells) add_once(files, cell.file);
  const bool by_file = columns == Against::files;
  const bool names_files = !by_file && files.size() > 1;
  const bool has_goals = std::ranges::any_of(cells, [](const GoalCell& cell) { return !cell.goal.empty(); });
  GoalTable table{.corner = {"goal"}, .columns = files};
  if (names_files) table.corner = {"file", "goal"};
  if (!by_file) {
    table.columns = {KindCheck::no_kind};
    table.columns.insert(table.columns.end(), compromise_names.begin(), compromise_names.end());
  }

  // What a new line starts as: a file that has given no goals fills its column.
  std::vector<Mark> blank(table.columns.size(), Mark::absent);
  for (const GoalCell& cell : cells)
    if (by_file && cell.goal.empty()) blank[position_of(files, cell.file)] = cell.mark;
  std::map<std::vector<std::string>, std::size_t> positions;
  for (const GoalCell& cell : cells) {
    if (by_file && has_goals && cell.goal.empty()) continue;
    const std::vector<std::string> names =
        names_files ? std::vector{cell.file, cell.goal} : std::vector{cell.goal};
    const auto [position, is_new] = positions.try_emplace(names, table.lines.size());
    if (is_new) table.lines.push_back({names, blank});
    std::vector<Mark>& marks = table.lines[position->second].marks;
    if (!by_file && cell.kind.empty())
      std::ranges::fill(marks, cell.mark);
    else
      marks[position_of(table.columns, by_file ? cell.file : cell.kind)] = cell.mark;
  }

  std::vector<Mark> marks = mapped(cells, &GoalCell::mark);
  make_set(marks);
  std::erase(marks, Mark::absent);
  for (const Mark mark : marks)
    table.legend.push_back(
        {mark, extents_of(mark, cells, by_file || names_files ? &GoalCell::file : &GoalCell::kind)});
  return table;
}

std::string table_csv(const GoalTable& table) {
  std::vector<std::string> heading = table.corner;
  append_all(heading, table.columns);
  return csv_line(heading) + joined(table.lines, "", [](const GoalTable::Line& line) {
           std::vector<std::string> fields = line.names;
           for (const Mark mark : line.marks) fields.emplace_back(style_of(mark).word);
           return csv_line(fields);
         });
}

}  // namespace sate
