#include "report/text/comparison.hpp"

#include <algorithm>

#include "report/text/text.hpp"
#include "report/text/words.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace {

// In the order of their first appearance.
std::vector<std::string> families_in(const std::vector<ComparisonRow>& rows) {
  std::vector<std::string> families;
  for (const ComparisonRow& row : rows)
    for (const FamilySize& size : row.families) add_once(families, size.family);
  return families;
}

std::string family_cell(const ComparisonRow& row, const std::string& family, const char* absent) {
  const auto found = std::ranges::find(row.families, family, &FamilySize::family);
  return found == row.families.end() ? absent : std::to_string(found->clauses);
}

Row main_cells(const ComparisonRow& row, std::string_view verdict, const char* absent) {
  return {row.encoding,
          row.solver,
          {verdict, ink_of(row.verdict)},
          row.horizon ? std::to_string(*row.horizon) : absent,
          std::to_string(row.variables),
          std::to_string(row.clauses),
          formatted("{:.3f}", row.encoding_seconds),
          formatted("{:.3f}", row.solving_seconds),
          row.note};
}

Row heading(Row titles) {
  for (Span& title : titles) title.ink = Ink::strong;
  return titles;
}

// A spreadsheet would run a field that starts like a formula.
std::string csv_field(const Span& cell) {
  std::string field = cell.text.find_first_of("=+-@") == 0 ? "'" : "";
  for (const char c : cell.text) field.append(c == '"' ? 2 : 1, c);
  return field.find_first_of(",\"") == std::string::npos ? field : formatted("\"{}\"", field);
}

}  // namespace

void add_comparison(Lines& lines, const std::vector<ComparisonRow>& rows) {
  std::vector<Row> table{heading(
      {"encoding", "solver", "verdict", "horizon", "variables", "clauses", "encoding s", "solving s"})};
  for (const ComparisonRow& row : rows) table.push_back(main_cells(row, phrase_of(row.verdict), "-"));
  lines.table(table, "lllrrrrrl");

  const std::vector<std::string> families = families_in(rows);
  if (families.empty()) return;
  table = {heading({"clauses of", "horizon"})};
  for (const std::string& family : families) table.front().emplace_back(family, Ink::strong);
  const ComparisonRow* last = nullptr;
  for (const ComparisonRow& row : rows) {
    if (row.families.empty() ||
        (last != nullptr && last->encoding == row.encoding && last->horizon == row.horizon))
      continue;
    last = &row;
    table.push_back({row.encoding, row.horizon ? std::to_string(*row.horizon) : "-"});
    for (const std::string& family : families) table.back().emplace_back(family_cell(row, family, "-"));
  }
  lines.gap();
  lines.table(table, formatted("l{}", std::string(families.size() + 1, 'r')));
}

void add_comparison_csv(Lines& lines, const std::vector<ComparisonRow>& rows) {
  const std::vector<std::string> families = families_in(rows);
  Row titles{"encoding", "solver",           "verdict",         "horizon", "variables",
             "clauses",  "encoding_seconds", "solving_seconds", "note"};
  for (const std::string& family : families) titles.emplace_back(family + "_clauses");
  lines.add({joined(titles, ",", csv_field)});
  for (const ComparisonRow& row : rows) {
    Row cells = main_cells(row, name_of(row.verdict), "");
    for (const std::string& family : families) cells.emplace_back(family_cell(row, family, "0"));
    lines.add({joined(cells, ",", csv_field)});
  }
}

}  // namespace sate
