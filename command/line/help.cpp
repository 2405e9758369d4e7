#include "command/line/help.hpp"

#include "sate/format.hpp"

namespace sate {
namespace {

// The help goes below a term that is too wide for its column.
std::string help_row(std::string_view term, std::size_t width, std::string_view help) {
  if (term.size() + 2 > width) return formatted("  {}\n  {:{}}{}\n", term, "", width, help);
  return formatted("  {:{}}{}\n", term, width, help);
}

std::string example_row(const Example& example) { return help_row(example.line, 47, example.purpose); }

}  // namespace

std::vector<std::string_view> commands_taking(const Flag& flag) {
  std::vector<std::string_view> names;
  for (const CommandEntry& entry : command_table())
    if (flag.is_for(entry.command)) names.push_back(entry.name);
  return names;
}

std::string synopsis(const Flag& flag) {
  return formatted("{}{}{}{}{}", flag.letter, flag.letter.empty() ? "" : ", ", flag.name,
                   flag.value.empty() ? "" : " ", flag.value);
}

std::string general_help() {
  const std::vector<CommandEntry> commands = command_table();
  std::string text =
      formatted("sate: {}\n\nUsage: sate [COMMAND] [OPTION]... FILE...\n\nCommands:\n", tagline);
  for (const CommandEntry& entry : commands) text += help_row(entry.name, 11, entry.summary);
  text += "\nExamples:\n";
  for (const CommandEntry& entry : commands) text += example_row(entry.examples.front());
  return text + formatted(
                    "\nThe language is told from the file's content. '-' is standard input.\n"
                    "Exit: 0 no attack or a plan, 1 an attack or no plan, {}.\n"
                    "'sate COMMAND --help' lists a command's options; 'sate --version' gives the version.\n",
                    shared_exit_codes);
}

std::string command_help(const CommandEntry& entry) {
  std::string text = formatted("sate {0}: {1}\n\nUsage: sate {0} [OPTION]... {2}\n\nExamples:\n", entry.name,
                               entry.summary, entry.operands);
  for (const Example& example : entry.examples) text += example_row(example);
  for (const FlagGroup& group : flag_table()) {
    std::string rows;
    for (const Flag& flag : group.flags)
      if (flag.is_for(entry.command)) rows += help_row(synopsis(flag), 26, flag.help);
    if (!rows.empty()) text += formatted("\n{}:\n{}", group.title, rows);
  }
  return text + formatted("\nExit: {}, {}.\n", entry.exit_codes, shared_exit_codes);
}

}  // namespace sate
