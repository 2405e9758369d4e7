// Splits a command line into options and operands, by the conventions of getopt_long: "--steps 3",
// "--steps=3", "-j 3", "-j3" and "-vj3" all work, and every word after "--" is an operand.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "command/line/flags.hpp"

namespace sate {

struct GivenFlag {
  const Flag* flag;
  std::string value;  // empty for a switch
};

struct SplitLine {
  std::vector<GivenFlag> given;  // in the order of the line
  std::vector<std::string> operands;
  std::vector<std::string> unknown;  // the names of options that are not among the flags
};

// Values and operands are passed on as they were written. Throws UsageError if an option lacks its value or
// a switch has one.
SplitLine split_line(std::span<const std::string> arguments, std::span<const Flag> flags);

}  // namespace sate
