// Every command and option, declared once. The parser, --help and the man page all read these tables.
#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "command/request.hpp"

namespace sate {

class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Example {
  std::string_view line;
  std::string_view purpose;
};

struct CommandEntry {
  Command command;
  std::string_view name;
  std::string_view operands;
  std::string_view summary;
  std::string_view exit_codes;  // what 0 and 1 mean
  std::vector<Example> examples;
};

// One bit for each Command.
using Commands = unsigned;
constexpr Commands only(Command command) { return 1U << static_cast<unsigned>(command); }

struct Flag {
  std::string name;   // "--steps"
  std::string value;  // "N"; empty for a switch
  Commands commands = 0;
  std::string_view help;
  std::function<void(Request&, const std::string&)> set;  // throws UsageError for a bad value
  std::string_view letter;                                // "-o"

  bool is_for(Command command) const { return (commands & only(command)) != 0; }
};

struct FlagGroup {
  std::string_view title;
  std::vector<Flag> flags;
};

std::vector<CommandEntry> command_table();
std::vector<FlagGroup> flag_table();

inline constexpr std::string_view tagline = "a SAT-based model checker for security protocols";
inline constexpr std::string_view shared_exit_codes =
    "2 bad input or usage, 3 inconclusive, 4 internal error";

}  // namespace sate
