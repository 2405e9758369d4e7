#include "frontend/language.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "frontend/characters.hpp"

namespace sate {
namespace {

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

struct Opening {
  std::string_view tokens;
  Language language;
};

constexpr std::array<Opening, 19> openings{{
    {"role", Language::hlpsl},       {"section", Language::avispa_if},  {"# option =", Language::aviss_if},
    {"# lb =", Language::aviss_if},  {"( typed )", Language::aviss_if}, {"( untyped )", Language::aviss_if},
    {"sort (", Language::sate},      {"super_sort (", Language::sate},  {"constant (", Language::sate},
    {"invariant (", Language::sate}, {"facts (", Language::sate},       {"action (", Language::sate},
    {"goal (", Language::sate},      {"begin_version", Language::sas},  {"begin_variable", Language::sas},
    {"i cnf", Language::dimspec},    {"u cnf", Language::dimspec},      {"g cnf", Language::dimspec},
    {"t cnf", Language::dimspec},
}};

std::optional<Language> language_of_line(std::string_view line) {
  for (const Opening& opening : openings)
    if (line.starts_with(opening.tokens.front()) && opens_with(line, opening.tokens)) return opening.language;
  return std::nullopt;
}

bool is_comment_or_blank(std::string_view line) {
  return line.empty() || line.starts_with('%') || line.starts_with("##") || line == "c" ||
         line.starts_with("c ") || line.starts_with("c\t");
}

std::string extension_of(const std::string& name) {
  std::string extension = name.substr(std::min(name.rfind('.'), name.size()));
  for (char& c : extension)
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  return extension;
}

// Both intermediate formats use .if, so that one says less.
std::optional<Language> language_of_extension(std::string_view extension) {
  if (extension == ".hlpsl") return Language::hlpsl;
  if (extension == ".sate") return Language::sate;
  if (extension == ".sas") return Language::sas;
  if (extension == ".dimspec") return Language::dimspec;
  return std::nullopt;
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

std::string_view name_of(Language language) {
  constexpr std::array<std::string_view, 6> names{"HLPSL", "AVISPA IF", "AVISS IF",
                                                  "SATE",  "SAS+",      "DIMSPEC"};
  return names.at(static_cast<std::size_t>(language));
}

std::optional<Language> language_of_opening(const Source& source) {
  for (std::size_t number = 1; number <= source.line_count(); ++number) {
    const std::string_view line = without_indent(source.line(number));
    if (is_comment_or_blank(line)) continue;
    // A report opens with a file's name, which may be role.hlpsl or section-3.if.
    const auto after_word = std::ranges::find_if_not(line, [](char c) { return is_name_character(c); });
    const bool names_file =
        after_word != line.end() && std::string_view(".-/:").find(*after_word) != std::string_view::npos;
    return names_file ? std::nullopt : language_of_line(line);
  }
  return std::nullopt;
}

std::string model_extension(const std::string& name) {
  const std::string extension = extension_of(name);
  return extension == ".if" || language_of_extension(extension) ? extension : "";
}

Language language_of(const Source& source) {
  const std::string extension = extension_of(source.name());
  const std::optional<Language> hinted = language_of_extension(extension);
  std::string_view first;
  for (std::size_t number = 1; number <= source.line_count(); ++number) {
    const std::string_view line = without_indent(source.line(number));
    if (is_comment_or_blank(line)) continue;
    if (const std::optional<Language> language = language_of_line(line)) return *language;
    refuse_neighbours(source, line);
    if (hinted) return *hinted;
    if (first.empty()) first = line;
  }
  if (first.empty()) {
    const bool blank = source.text().find_first_not_of(" \t\n") == std::string_view::npos;
    throw InputError({}, blank ? "the file is empty" : "the file has nothing but comments");
  }
  if (extension == ".if") return first.starts_with('#') ? Language::aviss_if : Language::avispa_if;
  throw InputError(source.place(first), "this is not HLPSL, AVISPA IF, AVISS IF, SATE, SAS+ or DIMSPEC",
                   "an HLPSL model starts with 'role'");
}

}  // namespace sate
