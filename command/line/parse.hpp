// From the command line to a Request.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "app/command_line/flags.hpp"

namespace sate {

// The request, or the text that --help or --version asks for. Throws UsageError.
std::variant<Request, std::string> parse_command_line(std::vector<std::string> arguments);

}  // namespace sate
