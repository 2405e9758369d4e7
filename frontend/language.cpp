#include "frontend/language.hpp"

#include <algorithm>
#include <span>

#include "frontend/anb/read.hpp"
#include "frontend/avispa/read.hpp"
#include "frontend/aviss/read.hpp"
#include "frontend/characters.hpp"
#include "frontend/dimspec/read.hpp"
#include "frontend/hlpsl/read.hpp"
#include "frontend/sas/read.hpp"
#include "frontend/sate/read.hpp"
#include "frontend/spdl/read.hpp"
#include "sate/format.hpp"

namespace sate {
namespace {

template <auto Read>
auto without_options(const Source& source, const Options& /*options*/, Budget& budget) {
  return Read(source, budget);
}

// clang-format off
constexpr auto languages = std::to_array<Language>({
    {"HLPSL", "hlpsl", ".hlpsl", {"role"}, read_hlpsl, Language::sessions | Language::insiders},
    {"AnB", "anb", ".anb", {"Protocol"}, read_anb, Language::sessions | Language::templates},
    {"SPDL", "spdl", ".spdl", {"protocol", "usertype", "hashfunction", "macro", "include \"", "option \""}, read_spdl,
     Language::sessions | Language::templates},
    {"AVISPA IF", "avispa", ".if", {"section"}, &without_options<read_avispa_if>, Language::written},
    {"AVISS IF", "aviss", ".if", {"# option =", "# lb =", "( typed )", "( untyped )"}, read_aviss_if, Language::aviss_rules},
    {"SATE", "sate", ".sate", {"sort (", "super_sort (", "constant (", "invariant (", "facts (", "action (", "goal ("},
     read_sate, Language::written | Language::quoted_names},
    {"SAS+", "sas", ".sas", {"begin_version", "begin_variable"}, &without_options<read_sas>, Language::line_names},
    {"DIMSPEC", "dimspec", ".dimspec", {"i cnf", "u cnf", "g cnf", "t cnf"}, &without_options<read_dimspec>, Language::written},
});
// clang-format on

std::string_view without_indent(std::string_view line) {
  return line.substr(std::min(line.find_first_not_of(" \t"), line.size()));
}

// Whether `line` starts with the blank-separated `tokens`, however it is spaced.
bool opens_with(std::string_view line, std::string_view tokens) {
  while (!tokens.empty()) {
    const std::string_view token = tokens.substr(0, tokens.find(' '));
    line = without_indent(line);
    if (!line.starts_with(token)) return false;
    line.remove_prefix(token.size());
    if (is_name_character(token.back()) && !line.empty() && is_name_character(line.front())) return false;
    tokens = without_indent(tokens.substr(token.size()));
  }
  return true;
}

const Language* language_of_line(std::string_view line) {
  for (const Language& language : languages)
    for (const std::string_view opening : language.openings)
      if (!opening.empty() && line.starts_with(opening.front()) && opens_with(line, opening))
        return &language;
  return nullptr;
}

bool is_comment_or_blank(std::string_view line) {
  return line.empty() || line.starts_with('%') || line.starts_with("##") || line == "c" ||
         line.starts_with("c ") || line.starts_with("c\t");
}

std::string extension_of(const std::string& name) {
  std::string extension = name.substr(std::min(name.rfind('.'), name.size()));
  for (char& c : extension) c = in_lower_case(c);
  return extension;
}

// Null unless exactly one language has the extension: both intermediate formats use .if.
const Language* language_of_extension(std::string_view extension) {
  if (std::ranges::count(languages, extension, &Language::extension) != 1) return nullptr;
  return std::ranges::find(languages, extension, &Language::extension);
}

// Formats that are easily taken for one of ours.
void refuse_neighbours(const Source& source, std::string_view line) {
  if (opens_with(line, "( define"))
    throw InputError(source.place(line), "this is PDDL, which sate does not read",
                     "turn it into SAS+ with Fast Downward's translator, and run 'sate plan output.sas'");
  if (opens_with(line, "p cnf"))
    throw InputError(source.place(line), "this is a DIMACS formula, which sate writes but does not read",
                     "give it to a SAT solver; 'sate decode' reads the solver's model");
}

}  // namespace

const Language* language_in_folder(std::string_view folder) {
  const auto* const found = std::ranges::find(languages, folder, &Language::folder);
  return found == languages.end() ? nullptr : found;
}

const Language* language_of_opening(const Source& source) {
  for (std::size_t number = 1; number <= source.line_count(); ++number) {
    const std::string_view line = without_indent(source.line(number));
    if (is_comment_or_blank(line)) continue;
    // A report opens with a file's name, which may be role.hlpsl or section-3.if.
    const auto after_word = std::ranges::find_if_not(line, [](char c) { return is_name_character(c); });
    const bool names_file =
        after_word != line.end() && std::string_view(".-/:").find(*after_word) != std::string_view::npos;
    return names_file ? nullptr : language_of_line(line);
  }
  return nullptr;
}

std::string model_extension(const std::string& name) {
  const std::string extension = extension_of(name);
  return std::ranges::count(languages, extension, &Language::extension) != 0 ? extension : "";
}

const Language& language_of(const Source& source) {
  const std::string extension = extension_of(source.name());
  const Language* const hinted = language_of_extension(extension);
  // A title such as "protocol NSPK" does not make a model of HLPSL one of another language.
  for (std::size_t number = 1; extension == ".hlpsl" && number <= source.line_count(); ++number)
    if (opens_with(source.line(number), "end role")) return *hinted;
  std::string_view first;
  for (std::size_t number = 1; number <= source.line_count(); ++number) {
    const std::string_view line = without_indent(source.line(number));
    if (is_comment_or_blank(line)) continue;
    if (const Language* const language = language_of_line(line)) return *language;
    refuse_neighbours(source, line);
    if (hinted != nullptr) return *hinted;
    if (first.empty()) first = line;
  }
  if (first.empty()) {
    const bool blank = source.text().find_first_not_of(" \t\n") == std::string_view::npos;
    throw InputError({}, blank ? "the file is empty" : "the file has nothing but comments");
  }
  if (extension == ".if") return *language_in_folder(first.starts_with('#') ? "aviss" : "avispa");
  const std::string names = joined(std::span(languages).first(languages.size() - 1), ", ",
                                   [](const Language& language) { return language.name; });
  throw InputError(source.place(first), formatted("this is not {} or {}", names, languages.back().name),
                   "an HLPSL model starts with 'role'");
}

}  // namespace sate
