// Splits a command line into options and operands. The only user of CLI11.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace sate {

struct OptionShape {
  std::string names;  // "-o,--output"
  bool takes_value = false;
};

struct SplitLine {
  std::vector<std::vector<std::string>> values;  // for each shape, one entry each time it was given
  std::vector<std::string> operands;
  std::vector<std::string> unknown;  // options that have no shape
  std::string fault;                 // empty if the line could be split
};

SplitLine split_line(std::vector<std::string> arguments, const std::vector<OptionShape>& shapes);

}  // namespace sate
