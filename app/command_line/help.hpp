// The texts of --help.
#pragma once

#include <string>

#include "app/command_line/flags.hpp"

namespace sate {

std::string general_help();
std::string command_help(const CommandEntry& entry);

std::vector<std::string_view> commands_taking(const Flag& flag);

// "-o, --output FILE".
std::string synopsis(const Flag& flag);

}  // namespace sate
