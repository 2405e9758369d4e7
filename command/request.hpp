// What the user asked for on the command line, and what a run gives back.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "report/text/goal_table.hpp"
#include "sate/budget.hpp"
#include "sate/comparison.hpp"
#include "sate/options.hpp"

namespace sate {

class Expectation;
enum class Stage : std::uint8_t;

enum class Command : std::uint8_t { check, plan, simulate, translate, compare, decode, lsp };
enum class Format : std::uint8_t { text, json, avispa, csv, latex };

// What shows a stream of text. The defaults are those of a file or a pipe.
struct Screen {
  static constexpr std::size_t most_columns = 160;

  bool has_colour = false;
  std::size_t columns = most_columns;
};

struct Request {
  Command command = Command::check;
  std::vector<std::string> files;  // "-" is standard input
  std::string answer_file;         // decode: the solver's output
  Options options;
  Limits limits;  // for each file
  std::optional<unsigned> jobs;
  std::optional<Stage> stage;                      // translate
  Study study;                                     // compare
  bool each_kind = false;                          // check: --compromise each
  std::string expect_file;                         // check
  std::shared_ptr<const Expectation> expectation;  // what that file says, once it has been read

  Format format = Format::text;
  std::string output_file;  // instead of standard output
  std::string svg_file;
  std::string report_file;
  bool strict = false;
  bool verbose = false;
  bool watch = false;
  std::size_t height = 80;  // the lines that a report may take, unless it is verbose
  Screen output_screen;
  Screen error_screen;

  // Whether the output is one table of the goals of all files.
  bool is_goal_table() const {
    return command == Command::check && (format == Format::csv || format == Format::latex);
  }

  // The files that are named for -o, --svg and --report.
  std::vector<std::string> outputs() const {
    std::vector<std::string> paths{output_file, svg_file, report_file};
    std::erase(paths, "");
    return paths;
  }
};

enum class Exit : std::uint8_t {
  success = 0,  // no attack, or a plan
  failure = 1,  // an attack, or no plan
  bad_input = 2,
  inconclusive = 3,
  internal_error = 4,
};

struct OutputFile {
  std::string path;
  std::string content;
};

// A file that the model asks for, whether or not it can be read.
struct IncludedFile {
  std::string path;
  std::string version;  // as version_of() gave it before the file was read
};

// A run prints nothing itself, so that one which fails halfway leaves nothing behind.
struct Outcome {
  Exit exit = Exit::success;
  std::string output;
  std::string errors;
  std::vector<OutputFile> files;
  bool lacks_plan = false;  // the output is a plan file of nothing but comments

  // For the summary of many files.
  std::string verdict;
  std::string note;
  std::vector<GoalCell> cells;  // only if the output is a table of goals
};

// Where a run sends what it has to tell.
struct Listener {
  // Called before each included file is read. It may throw WriteError, which ends the run without an Outcome.
  std::function<void(const IncludedFile&)> announce;
  // Hands the Outcome on, and gives the code to exit with.
  std::function<Exit(Outcome)> deliver;
};

}  // namespace sate
