#include "api/remarks.hpp"

#include <algorithm>
#include <utility>

#include "frontend/hlpsl/read.hpp"
#include "sate/format.hpp"

namespace sate {
namespace {

// Every line of SAS+ that is not plain ASCII is a name, and SATE has such names in quotes. The other
// languages have none, so there an altered character is in a comment or gives an error.
bool is_in_name(const Source& source, const Language& language, const SavedCharacter& alteration) {
  if (!language.has(Language::quoted_names)) return language.has(Language::line_names);
  std::string_view before = source.text().substr(0, alteration.offset);
  before.remove_prefix(before.rfind('\n') + 1);
  return before.find('%') == std::string_view::npos && std::ranges::count(before, '\'') % 2 == 1;
}

// The sum of the counts of this name over all stages.
std::uint64_t total_of(const Result& result, std::string_view name) {
  std::uint64_t total = 0;
  for (const Statistic& statistic : result.statistics)
    if (statistic.name == name) total += std::get<std::uint64_t>(statistic.value);
  return total;
}

}  // namespace

std::vector<Diagnostic> general_warnings(const Source& source, const Language& language, Extent extent,
                                         const Options& options) {
  std::vector<Diagnostic> warnings = idle_option_warnings(language, extent, options);
  for (const bool is_guess : {true, false}) {
    std::uint32_t line =
        0;  // only the first change of each is looked at, since that takes a pass over the line
    const auto first = std::ranges::find_if(source.saved_characters(), [&](const SavedCharacter& saved) {
      if (saved.change == SavedCharacter::Change::none) return false;
      const std::uint32_t own = source.place(saved.offset).line;
      return std::exchange(line, own) != own && (saved.change == SavedCharacter::Change::guess) == is_guess &&
             is_in_name(source, language, saved);
    });
    if (first == source.saved_characters().end()) continue;
    warnings.push_back({source.place(first->offset),
                        formatted("{}, so names may differ from those in the file",
                                  is_guess ? "text that is not UTF-8 was read as Windows-1252"
                                           : "characters that look like ASCII were read as ASCII"),
                        is_guess ? "convert the file, as with 'iconv -f CODE-PAGE -t UTF-8'" : "",
                        "altered-names"});
  }
  return warnings;
}

void note_dropped_sessions(Result& result) {
  const auto dropped = std::ranges::find(result.warnings, dropped_sessions_code, &Diagnostic::code);
  if (dropped == result.warnings.end()) return;
  result.caveats.push_back(dropped->message);
  result.warnings.erase(dropped);
}

void note_insiders(Result& result, const InsiderReport& insiders) {
  if (!insiders.summary.empty())
    result.caveats.push_back(insiders.summary);
  else if (insiders.is_absent && result.verdict == Verdict::no_attack)
    result.caveats.emplace_back("the intruder takes part in no session; --insiders adds such sessions");
  result.caveats.insert(result.caveats.end(), insiders.gaps.begin(), insiders.gaps.end());
  if (result.verdict == Verdict::attack) result.insider_lines = insiders.lines;
}

void warn_of_insiders(std::vector<Diagnostic>& warnings, const InsiderReport& insiders) {
  const char* const code = "no-insider";
  if (insiders.is_absent && !insiders.summary.empty()) warnings.push_back({{}, insiders.summary, {}, code});
  for (const std::string& gap : insiders.gaps) warnings.push_back({{}, gap, {}, code});
}

void note_bypassed_command(Result& result, const Options& options) {
  if (options.solver_command.empty() || result.verdict == Verdict::inconclusive) return;
  if (const std::uint64_t refuted = total_of(result, Statistic::refuted_goals); refuted > 0)
    result.caveats.push_back(
        formatted("--solver-command was not used for {} that the linked solver or a search of the states "
                  "refuted; --no-approximation leaves every goal to the command",
                  counted(refuted, "goal")));
  else if (total_of(result, Statistic::queries) + total_of(result, Statistic::solver_calls) == 0)
    result.caveats.emplace_back("--solver-command was not used for the verdict, which needed no solver");
}

}  // namespace sate
