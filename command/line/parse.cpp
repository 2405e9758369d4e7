#include "command/line/parse.hpp"

#include <algorithm>
#include <array>

#include "command/line/help.hpp"
#include "command/line/split.hpp"
#include "frontend/language.hpp"
#include "frontend/spelling.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate {
namespace {

std::vector<Flag> all_flags() {
  std::vector<Flag> flags;
  for (const FlagGroup& group : flag_table()) append_all(flags, group.flags);
  flags.insert(flags.end(), {{.name = "--help", .letter = "-h"}, {.name = "--version"}});
  return flags;
}

void refuse_if_meant_as_command(const std::string& word, FileKinds kind_of) {
  if (word.find_first_of("./") != std::string::npos || kind_of(word) != FileKind::missing) return;
  Speller speller(word);
  for (const CommandEntry& entry : command_table()) speller.consider(entry.name);
  if (speller.nearest() == word) throw UsageError(formatted("the command '{}' must come first", word));
  if (!speller.nearest().empty())
    throw UsageError(
        formatted("'{}' is no command and no file; did you mean '{}'?", word, speller.nearest()));
}

[[noreturn]] void refuse_unknown(const std::string& name, std::span<const Flag> flags) {
  Speller speller(name);
  for (const Flag& flag : flags) speller.consider(flag.name);
  const std::string hint =
      speller.nearest().empty() ? "" : formatted("; did you mean {}?", speller.nearest());
  throw UsageError(formatted("unknown option {}{}", name, hint));
}

void apply(const CommandEntry& entry, const Flag& flag, const std::string& value, Request& request) {
  if (!flag.is_for(entry.command))
    throw UsageError(formatted("{} is not an option of {}, but of {}", flag.name, entry.name,
                               joined(commands_taking(flag), ", ")));
  try {
    flag.set(request, value);
  } catch (const UsageError& expected) {
    throw UsageError(formatted("{} takes {}, not '{}'", flag.name, expected.what(), value));
  }
}

// Of an option that is given twice the last counts, so that an alias can be overridden. But two encodings or
// two solvers look like a request for both.
void refuse_second_choice(std::span<const GivenFlag> given, std::string_view name) {
  const std::string* first = nullptr;
  for (const auto& [flag, value] : given) {
    if (flag->name != name) continue;
    if (first != nullptr && *first != value)
      throw UsageError(
          formatted("{} is given as both {} and {}, but a run has only one; 'sate compare' runs them all",
                    name, *first, value));
    first = &value;
  }
}

// A file whose name promises a format that sate does not write would open in no program.
void refuse_foreign_formats(const Request& request) {
  constexpr auto foreign = std::to_array<std::string_view>(
      {".pdf", ".png", ".jpg", ".jpeg", ".gif", ".webp", ".eps", ".tif", ".tiff", ".svgz", ".docx", ".xlsx"});
  const auto vet = [&](const std::string& path, std::string_view what_is_written) {
    if (const std::string extension = extension_of(path); contains(foreign, extension))
      throw UsageError(formatted("{} would not be a {} file: {}", path, extension, what_is_written));
  };
  vet(request.svg_file, "--svg writes SVG; name it .svg, and convert that with rsvg-convert or Inkscape");
  vet(request.report_file, "--report writes HTML; name it .html, and print that from a browser");
  vet(request.output_file, "--output writes text; --svg draws a chart, and --report writes a page");
}

void settle_operands(const CommandEntry& entry, Request& request) {
  const std::size_t given = request.files.size();
  const std::size_t needed = entry.command == Command::decode ? 2 : 1;
  if (entry.operands.empty()) {
    if (given > 0) throw UsageError(formatted("{} takes no file", entry.name));
    return;
  }
  if (given == 0) throw UsageError("no input file; '-' reads standard input");
  if (given < needed || (given > needed && !entry.operands.ends_with("...")))
    throw UsageError(formatted("{} takes {}, but {} {} given", entry.name, entry.operands, given,
                               given == 1 ? "file was" : "files were"));
  if (std::ranges::count(request.files, "-") + (request.expect_file == "-" ? 1 : 0) > 1)
    throw UsageError("standard input can be read only once");
  if (entry.command == Command::decode) {
    request.answer_file = request.files.back();
    request.files.pop_back();
  }
  if (request.output_file == "-") request.output_file.clear();
  if (request.files.size() == 1) request.options.jobs = request.jobs.value_or(1);
  // Rows that run side by side would disturb each other's times.
  if (entry.command == Command::compare && !request.jobs) request.jobs = 1;
  request.options.explain =
      entry.command == Command::simulate || !request.svg_file.empty() || !request.report_file.empty();
}

void refuse_conflicts(const CommandEntry& entry, const Request& request, FileKinds kind_of) {
  const auto refuse_if = [](bool conflict, const char* message) {
    if (conflict) throw UsageError(message);
  };
  const Options& options = request.options;
  const bool own_files =
      !request.svg_file.empty() || !request.report_file.empty() || !options.certificate.empty();
  const auto scheduled = [&](Schedule schedule) {
    return options.schedule == schedule || options.schedule == Schedule::automatic;
  };
  refuse_if(entry.command == Command::translate && !request.stage,
            "translate needs --to, with if, pif, sate, dimacs, dimspec or clauses");
  refuse_if(request.format == Format::avispa && entry.command != Command::check,
            "--format avispa is only for check");
  refuse_if(
      request.format == Format::csv && entry.command != Command::compare && entry.command != Command::check,
      "--format csv is only for check and compare");
  refuse_if(request.format == Format::latex && entry.command != Command::check,
            "--format latex is only for check");
  refuse_if(request.each_kind && entry.command != Command::check, "--compromise each is only for check");
  refuse_if(request.each_kind && !options.compromise.empty(),
            "--compromise each tries every kind on its own, so it takes no other kind beside it");
  refuse_if(
      request.each_kind && (request.format == Format::avispa || !options.certificate.empty()),
      "--format avispa and --certificate are for one check, so they take kinds and not --compromise each");
  refuse_if(own_files && request.files.size() > 1 && entry.command != Command::compare,
            "--svg, --report and --certificate take one input file");
  refuse_if(request.watch && (request.files.size() > 1 || request.files.front() == "-" ||
                              kind_of(request.files.front()) == FileKind::stream),
            "--watch takes one file, and no pipe");
  refuse_if(request.watch && !request.output_file.empty(),
            "--watch shows its reports on the screen, so it takes no --output");
  refuse_if(options.horizons && !scheduled(Schedule::fixed), "--horizons is only for --schedule A");
  refuse_if(options.gamma && !scheduled(Schedule::geometric), "--gamma is only for --schedule B");
  refuse_if(options.horizons && options.gamma, "--horizons and --gamma belong to different schedules");
}

}  // namespace

std::variant<Request, std::string> parse_command_line(std::vector<std::string> arguments, FileKinds kind_of) {
  const bool help_command = !arguments.empty() && arguments.front() == "help";
  if (help_command) arguments.erase(arguments.begin());
  const std::vector<CommandEntry> commands = command_table();
  const auto named =
      std::ranges::find(commands, arguments.empty() ? "" : arguments.front(), &CommandEntry::name);
  const bool implied = named == commands.end();
  const CommandEntry& entry = implied ? commands.front() : *named;
  if (!implied) arguments.erase(arguments.begin());

  const std::vector<Flag> flags = all_flags();
  const SplitLine line = split_line(arguments, flags);
  const auto has = [&](std::string_view name) {
    return std::ranges::any_of(line.given, [&](const GivenFlag& given) { return given.flag->name == name; });
  };
  if (help_command || has("--help")) return implied ? general_help() : command_help(entry);
  if (has("--version")) return formatted("sate {}\n", version);
  if (implied && !line.operands.empty()) refuse_if_meant_as_command(line.operands.front(), kind_of);
  if (!line.unknown.empty()) refuse_unknown(line.unknown.front(), flags);

  Request request{.command = entry.command, .files = line.operands};
  for (const auto& [flag, value] : line.given) apply(entry, *flag, value, request);
  if (entry.command != Command::compare)
    for (const char* name : {"--encoding", "--solver"}) refuse_second_choice(line.given, name);
  refuse_foreign_formats(request);
  settle_operands(entry, request);
  refuse_conflicts(entry, request, kind_of);
  return request;
}

}  // namespace sate
