// The texts of --help.
#pragma once

#include <string>

#include "command/line/flags.hpp"

namespace sate {

// "0.2.0", or "0.2.0 (commit 0123456789ab)" if it was built in a git checkout. cmake/Embed.cmake defines it.
extern const char* const version;

std::string general_help();
std::string command_help(const CommandEntry& entry);

std::vector<std::string_view> commands_taking(const Flag& flag);

// "-o, --output FILE".
std::string synopsis(const Flag& flag);

}  // namespace sate
