#include "app/process/terminal.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "app/process/files.hpp"
#include "frontend/text.hpp"
#include "report/text/diagnostics.hpp"
#include "sate/format.hpp"

namespace sate {
namespace {

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

bool is_terminal(int descriptor) { return isatty(descriptor) != 0 && environment("TERM") != "dumb"; }
bool takes_colour(int descriptor) { return is_terminal(descriptor) && environment("NO_COLOR").empty(); }

// Zero where it is not known.
winsize size_of(int descriptor) {
  winsize size{};
  return ioctl(descriptor, TIOCGWINSZ, &size) == 0 ? size : winsize{};
}

Screen screen_of(int descriptor) {
  constexpr std::size_t least_columns = 40;
  const std::size_t columns = size_of(descriptor).ws_col;
  return {takes_colour(descriptor),
          columns == 0 ? Screen::most_columns : std::clamp(columns, least_columns, Screen::most_columns)};
}

}  // namespace

void fit_to_screens(Request& request) {
  request.output_screen = request.output_file.empty() ? screen_of(STDOUT_FILENO) : Screen{};
  if (request.format != Format::text) request.output_screen.has_colour = false;
  request.error_screen = screen_of(STDERR_FILENO);
}

std::optional<std::size_t> rows_of_screen() {
  constexpr std::size_t usual_rows = 24;
  if (!is_terminal(STDOUT_FILENO)) return std::nullopt;
  const std::size_t rows = size_of(STDOUT_FILENO).ws_row;
  return rows == 0 ? usual_rows : rows;
}

void ProgressLine::show(std::string_view activity, double seconds) {
  if (seconds < delay_seconds || !is_terminal(STDERR_FILENO)) return;
  std::string line = formatted("\r{}, {} s\x1b[K", activity, static_cast<std::uint64_t>(seconds));
  if (line != shown_) print_errors(line);
  shown_ = std::move(line);
}

void ProgressLine::erase() {
  if (!shown_.empty()) print_errors("\r\x1b[K");
  shown_.clear();
}

bool print_output(std::string_view text) {
  const int fault = write_all(STDOUT_FILENO, text);
  if (fault != 0 && fault != EPIPE) throw WriteError("standard output", std::strerror(fault));
  return fault == 0;
}

void print_errors(std::string_view text) { write_all(STDERR_FILENO, text); }

void print_fault(const std::string& message, const std::string& hint) {
  Lines lines(takes_colour(STDERR_FILENO));
  add_diagnostic(lines, {"sate"}, Severity::error, {{}, message, hint});
  print_errors(lines.take());
}

void deliver(const Request& request, Outcome outcome) {
  // A file of comments is a well-formed empty plan, and an older plan would be taken for this run's.
  if (outcome.lacks_plan && !request.output_file.empty() && !is_stream(request.output_file)) {
    remove_file(request.output_file);
    print_output(outcome.output);
  } else if (request.output_file.empty()) {
    // A translation keeps the user's names as they are, unless it is shown.
    const bool raw_on_terminal = request.command == Command::translate && isatty(STDOUT_FILENO) != 0;
    if (raw_on_terminal) outcome.output = printable_keeping('\n', outcome.output);
    print_output(outcome.output);
  } else if (!outcome.output.empty()) {
    outcome.files.push_back({request.output_file, std::move(outcome.output)});
  }
  print_errors(outcome.errors);
  for (const OutputFile& file : outcome.files) write_file(file);
  // An older file of that name would be taken for this run's.
  for (const std::string& path : request.outputs())
    if (std::ranges::find(outcome.files, path, &OutputFile::path) == outcome.files.end())
      print_errors(formatted("sate: {} was not written\n", printable(path)));
}

}  // namespace sate
