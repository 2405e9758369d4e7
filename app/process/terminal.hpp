// Standard output and standard error: colour, the progress line, and the delivery of an Outcome.
#pragma once

#include <string>
#include <string_view>

#include "command/request.hpp"

namespace sate {

// Sets the request's screens to what standard output and standard error are now.
void fit_to_screens(Request& request);
// Nothing unless standard output is a terminal that can be redrawn.
std::optional<std::size_t> rows_of_screen();

// One line on standard error that is rewritten in place and erased at the end. Only on a terminal.
class ProgressLine {
 public:
  static constexpr double delay_seconds = 1;

  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { erase(); }

  void show(std::string_view activity, double seconds);
  void erase();

 private:
  std::string shown_;
};

// False if the reader has gone. Throws WriteError for any other failure.
bool print_output(std::string_view text);
void print_errors(std::string_view text);
// "sate: error: ..." for a fault that is not in an input file.
void print_fault(const std::string& message, const std::string& hint = {});

// Writes all that the run gave. Throws WriteError.
void deliver(const Request& request, Outcome outcome);

}  // namespace sate
