// Runs a shell command for its standard output, and ends it, with all that it started, when the budget does.
#pragma once

#include <string>

#include "sate/budget.hpp"

namespace sate {

struct CommandOutput {
  std::string text;
  int status = 0;  // as the shell counts: 128 + n for signal n
};

// `argument` is the command's $1. Throws InputError if no process can be started, and LimitReached.
CommandOutput run_shell(const std::string& command, const std::string& argument, const Budget& budget);

}  // namespace sate
