// What the user asked for on the command line, and what a run gives back.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sate/budget.hpp"
#include "sate/options.hpp"

namespace sate {

enum class Stage : std::uint8_t;

enum class Command : std::uint8_t { check, plan, simulate, translate, compare, decode };
enum class Format : std::uint8_t { text, json, avispa, csv };

struct Request {
  Command command = Command::check;
  std::vector<std::string> files;  // "-" is standard input
  std::string answer_file;         // decode: the solver's output
  Options options;
  Limits limits;  // for each file
  std::optional<unsigned> jobs;
  std::optional<Stage> stage;  // translate
  double seconds_each = 10;    // compare

  Format format = Format::text;
  std::string output_file;  // instead of standard output
  std::string svg_file;
  std::string report_file;
  bool strict = false;
  bool verbose = false;
  bool watch = false;
  std::size_t height = 80;  // the lines that a report may take, unless it is verbose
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

// A run prints nothing itself, so that one which fails halfway leaves nothing behind.
struct Outcome {
  Exit exit = Exit::success;
  std::string output;
  std::string errors;
  std::vector<OutputFile> files;
  std::vector<std::string> included;  // the paths of the files that the model has asked for
  bool lacks_plan = false;            // the output is a plan file of nothing but comments

  // For the summary of many files.
  std::string verdict;
  std::string note;
};

}  // namespace sate
