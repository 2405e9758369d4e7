#include "app/command_line/split.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

namespace sate {

SplitLine split_line(std::vector<std::string> arguments, const std::vector<OptionShape>& shapes) {
  CLI::App parser;
  parser.set_help_flag();
  parser.allow_extras();
  parser.option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  std::vector<const CLI::Option*> options;
  options.reserve(shapes.size());
  for (const OptionShape& shape : shapes)
    options.push_back(shape.takes_value ? parser.add_option(shape.names)->type_name("value")
                                        : parser.add_flag(shape.names)->disable_flag_override());
  const CLI::Option* operands = parser.add_option("operands")->expected(0, -1)->allow_extra_args();

  SplitLine line;
  std::ranges::reverse(arguments);
  try {
    parser.parse(arguments);
  } catch (const CLI::ParseError& error) {
    line.fault = error.what();
    return line;
  }
  for (const CLI::Option* option : options) line.values.push_back(option->results());
  line.operands = operands->results();
  line.unknown = parser.remaining();
  std::erase(line.unknown, "--");
  return line;
}

}  // namespace sate
