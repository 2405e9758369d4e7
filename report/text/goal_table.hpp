// How each goal has fared under each kind of compromise, or in each file. A file's check gives cells, and the
// cells of one file or of many make a table, which every format shows in its own way.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "report/text/lines.hpp"
#include "sate/survey.hpp"

namespace sate {

enum class Mark : std::uint8_t {
  proved,
  no_attack,
  attack,
  reachable,
  unreachable,
  open,
  unexercised,
  inapplicable,
  error,
  absent
};

struct MarkStyle {
  std::string_view word;   // in CSV and on a page
  std::string_view brief;  // in a terminal
  std::string_view latex;
  Ink ink;
  std::string_view meaning;
};
const MarkStyle& style_of(Mark mark);

struct GoalCell {
  std::string file;
  std::string goal;  // empty if the file has given no goals, and the cell stands for all
  std::string kind;  // as in KindCheck; empty for a plain check, and if the cell stands for all kinds
  Mark mark = Mark::absent;
  std::string extent;  // how far a proof or a bounded answer goes, or why there is no answer
};

std::vector<GoalCell> cells_of(const std::string& file, const Survey& survey);

struct GoalTable {
  struct Line {
    std::vector<std::string> names;  // one for each of `corner`
    std::vector<Mark> marks;         // one for each of `columns`
  };
  struct Explanation {
    Mark mark = Mark::absent;
    // Those of its cells, each once. Where they differ, each starts with the kinds or the files that it is
    // for.
    std::vector<std::string> extents;

    std::string meaning() const;  // "proved (for any number of sessions)"
  };

  std::vector<std::string> corner;  // "goal", after "file" where the lines are of several files
  std::vector<std::string> columns;
  std::vector<Line> lines;
  std::vector<Explanation> legend;  // of the marks that occur
};

enum class Against : bool { files, kinds };

// Against files, the goals of one title share a line.
GoalTable goal_table(const std::vector<GoalCell>& cells, Against columns);

std::string table_csv(const GoalTable& table);

}  // namespace sate
