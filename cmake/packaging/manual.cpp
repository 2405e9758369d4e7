// Writes the man page, to the file that its argument names, from the tables that --help reads.
#include <fstream>

#include "command/line/help.hpp"
#include "sate/format.hpp"

namespace sate {
namespace {

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) escaped += c == '-' ? "\\-" : c == '\'' ? "\\(aq" : std::string(1, c);
  return escaped;
}

std::string entry(std::string_view term, std::string_view text) {
  return formatted(".TP\n\\fB{}\\fR\n{}\n", roff(term), roff(text));
}

std::string option_entry(const Flag& flag) {
  return entry(synopsis(flag), formatted("{} [{}]", flag.help, joined(commands_taking(flag), ", ")));
}

constexpr std::string_view description = R"(.SH SYNOPSIS
.B sate
.RI [ COMMAND "] [" OPTION "]... " FILE ...
.SH DESCRIPTION
.B sate
looks for attacks on a security protocol within a bounded scenario, and for plans in planning tasks,
by encoding the question for a SAT solver.
Every attack and plan is replayed before it is reported, and a negative answer names its bounds.
.PP
The language of a file is told from its content.
A
.I FILE
of \- is standard input.
Without a command,
.B check
is meant.
)";

constexpr std::string_view environment = R"(.SH ENVIRONMENT
.TP
.B NO_COLOR
If it is not empty, no colour is used.
.SH FILES
.TP
.I share/sate/protocols
Commented models with known verdicts, under the prefix of the installation.
.TP
.I share/doc/sate
The manual, with the JSON keys in docs/json.md and the limits on input in docs/cli.md.
)";

std::string manual() {
  const std::vector<CommandEntry> commands = command_table();
  std::string page =
      formatted(".TH SATE 1 \"\" \"sate {}\"\n.nh\n.ad l\n.SH NAME\nsate \\- {}\n{}.SH COMMANDS\n",
                SATE_VERSION, tagline, description);
  for (const CommandEntry& command : commands)
    page += entry(formatted("{} {}", command.name, command.operands), command.summary);
  page += ".SH OPTIONS\n" + entry("-h, --help", "show a command's options and examples") +
          entry("--version", "show the version");
  for (const FlagGroup& group : flag_table())
    page += formatted(".SS {}\n{}", group.title, joined(group.flags, "", option_entry));
  page += ".SH EXIT STATUS\n";
  for (const CommandEntry& command : commands) page += entry(command.name, command.exit_codes);
  page += entry("any command", shared_exit_codes) + ".SH EXAMPLES\n";
  for (const CommandEntry& command : commands)
    for (const Example& example : command.examples) page += entry(example.line, example.purpose);
  return page.append(environment);
}

}  // namespace
}  // namespace sate

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  std::ofstream file(argv[1]);
  return (file << sate::manual()).flush() ? 0 : 1;
}
