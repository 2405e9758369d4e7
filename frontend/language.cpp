#include "frontend/language.hpp"

#include <algorithm>
#include <optional>
#include <span>

#include "frontend/anb/read.hpp"
#include "frontend/avispa/read.hpp"
#include "frontend/aviss/read.hpp"
#include "frontend/characters.hpp"
#include "frontend/code_lines.hpp"
#include "frontend/dimspec/read.hpp"
#include "frontend/hlpsl/read.hpp"
#include "frontend/protocol/weak.hpp"
#include "frontend/proverif/read.hpp"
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

Protocol read_if_with_guessing(const Source& source, const Options& options, Budget& budget) {
  Protocol protocol = read_avispa_if(source, budget);
  protocol::add_guessing(protocol, options, budget);
  return protocol;
}

// clang-format off
constexpr auto languages = std::to_array<Language>({
    {"HLPSL", "hlpsl", ".hlpsl", {"role", "end role"}, read_hlpsl, outline_hlpsl, Language::sessions | Language::insiders},
    {"AnB", "anb", ".anb", {"Protocol :", "Protocol", "Types :", "Knowledge :"}, read_anb, outline_anb, Language::sessions | Language::templates},
    {"SPDL", "spdl", ".spdl", {"protocol", "usertype", "hashfunction", "macro", "include \"", "option \""}, read_spdl, outline_spdl,
     Language::sessions | Language::templates},
    {"ProVerif", "proverif", ".pv", {"free", "fun", "reduc forall", "equation forall", "letfun", "query attacker (", "query event (", "process"},
     read_proverif, outline_proverif, Language::sessions | Language::templates | Language::own_theory},
    {"AVISPA IF", "avispa", ".if", {"section"}, read_if_with_guessing, outline_avispa_if, Language::written},
    {"AVISS IF", "aviss", ".if", {"# option =", "# lb =", "( typed )", "( untyped )"}, read_aviss_if, outline_aviss_if, Language::aviss_rules},
    {"SATE", "sate", ".sate", {"sort (", "super_sort (", "constant (", "invariant (", "facts (", "action (", "goal ("},
     read_sate, outline_sate, Language::written | Language::quoted_names},
    {"SAS+", "sas", ".sas", {"begin_version", "begin_variable"}, &without_options<read_sas>, outline_sas, Language::line_names},
    {"DIMSPEC", "dimspec", ".dimspec", {"i cnf", "u cnf", "g cnf", "t cnf"}, &without_options<read_dimspec>, outline_dimspec, Language::written},
});
// clang-format on

// What follows the blank-separated `tokens`, if `line` starts with them, however it is spaced.
std::optional<std::string_view> after(std::string_view line, std::string_view tokens) {
  while (!tokens.empty()) {
    const std::string_view token = tokens.substr(0, tokens.find(' '));
    line = without_indent(line);
    if (!line.starts_with(token)) return std::nullopt;
    line.remove_prefix(token.size());
    if (is_name_character(token.back()) && !line.empty() && is_name_character(line.front()))
      return std::nullopt;
    tokens = without_indent(tokens.substr(token.size()));
  }
  return line;
}

bool starts_with_any_of(std::string_view text, std::string_view characters) {
  return !text.empty() && characters.find(text.front()) != std::string_view::npos;
}

enum class Position : std::uint8_t { first, later };

// A lone keyword such as `role` is also a word of English, and may be the start of a file's name, with which
// sate's own reports open: "role.hlpsl: ATTACK". On a later line it therefore counts only in a declaration,
// such as "role alice(" or "usertype A, B;", or if it and a name have the line to themselves.
bool has_opening(std::string_view line, std::string_view opening, Position position) {
  if (opening.empty() || !line.starts_with(opening.front())) return false;
  const std::optional<std::string_view> rest = after(line, opening);
  if (!rest || opening.find_first_of(" _") != std::string_view::npos) return rest.has_value();
  if (starts_with_any_of(*rest, ".-/:")) return false;
  if (position == Position::first) return true;
  const std::string_view named = without_indent(*rest);
  const std::size_t length = std::min(named.find_first_of(" \t(:=;,./"), named.size());
  const std::string_view beyond = without_indent(named.substr(length));
  const bool is_list = beyond.starts_with(',') && beyond.find(';') != std::string_view::npos;
  return named.empty() || (length > 0 && (beyond.empty() || is_list || starts_with_any_of(beyond, "(:=;")));
}

bool is_line_of(const Language& language, std::string_view line, Position position) {
  return std::ranges::any_of(language.openings,
                             [&](std::string_view opening) { return has_opening(line, opening, position); });
}

const Language* language_of_line(std::string_view line, Position position) {
  for (const Language& language : languages)
    if (is_line_of(language, line, position)) return &language;
  return nullptr;
}

// Null unless exactly one language has the extension: both intermediate formats use .if.
const Language* language_of_extension(std::string_view extension) {
  if (std::ranges::count(languages, extension, &Language::extension) != 1) return nullptr;
  return &*std::ranges::find(languages, extension, &Language::extension);
}

// Formats that are easily taken for one of ours.
void refuse_neighbours(const Source& source, std::string_view line) {
  if (after(line, "( define"))
    throw InputError(source.place(line), "this is PDDL, which sate does not read",
                     "turn it into SAS+ with Fast Downward's translator, and run 'sate plan output.sas'");
  if (after(line, "p cnf"))
    throw InputError(source.place(line), "this is a DIMACS formula, which sate writes but does not read",
                     "give it to a SAT solver; 'sate decode' reads the solver's model");
}

// `first` is the first line of code of a file whose extension is that of `named`, and `rest` has the others.
const Language& unless_misnamed(const Language& named, std::string_view first, CodeLines rest) {
  const Language* const other = language_of_line(first, Position::first);
  if (other == nullptr || other == &named) return named;
  while (const std::optional<std::string_view> line = rest.next())
    if (is_line_of(named, *line, Position::later)) return named;
  return *other;
}

// The language of the first line that tells one, or null.
const Language* language_of_code(const Source& source) {
  CodeLines lines(source.text());
  Position position = Position::first;
  while (const std::optional<std::string_view> line = lines.next()) {
    if (const Language* const language = language_of_line(*line, position)) return language;
    refuse_neighbours(source, *line);
    position = Position::later;
  }
  return nullptr;
}

// AVISS IF has its headers on lines that start with one '#', which are comments in AnB and SPDL. So they
// count only where the code tells nothing. In a file named .if, any such line will do.
bool has_aviss_header(const Source& source, bool is_named_if) {
  for (std::size_t number = 1; number <= source.line_count(); ++number) {
    const std::string_view line = without_indent(source.line(number));
    if (!line.starts_with('#') || line.starts_with("##")) continue;
    if (is_named_if || is_line_of(*language_in_folder("aviss"), line, Position::later)) return true;
  }
  return false;
}

}  // namespace

const Language* language_in_folder(std::string_view folder) {
  const auto found = std::ranges::find(languages, folder, &Language::folder);
  return found == languages.end() ? nullptr : &*found;
}

std::string extension_of(const std::string& name) {
  std::string extension = name.substr(std::min(name.rfind('.'), name.size()));
  for (char& c : extension) c = in_lower_case(c);
  return extension;
}

std::string model_extension(const std::string& name) {
  const std::string extension = extension_of(name);
  return std::ranges::count(languages, extension, &Language::extension) != 0 ? extension : "";
}

Outline outline_of(const Source& source) {
  constexpr Polls effort{2'000'000};
  Outline outline;
  Budget budget(effort);
  try {
    language_of(source).outliner(source, budget, outline);
  } catch (const InputError&) {
    // The check of the text reports the error, and the outline has what was found before it.
  } catch (const LimitReached&) {
    // An editor is waiting.
  }
  return outline;
}

const Language& language_of(const Source& source) {
  const std::string extension = extension_of(source.name());
  CodeLines lines(source.text());
  const std::optional<std::string_view> first = lines.next();
  if (const Language* const named = language_of_extension(extension); named != nullptr && first) {
    refuse_neighbours(source, *first);
    return unless_misnamed(*named, *first, lines);
  }
  if (const Language* const language = language_of_code(source)) return *language;
  if (language_of_extension(extension) == nullptr && has_aviss_header(source, extension == ".if"))
    return *language_in_folder("aviss");
  if (!first) {
    const bool blank = source.text().find_first_not_of(" \t\n") == std::string_view::npos;
    throw InputError({}, blank ? "the file is empty" : "the file has nothing but comments");
  }
  if (extension == ".if") return *language_in_folder("avispa");
  const std::string names = joined(std::span(languages).first(languages.size() - 1), ", ",
                                   [](const Language& language) { return language.name; });
  throw InputError(source.place(*first), formatted("this is not {} or {}", names, languages.back().name),
                   "an HLPSL model starts with 'role'");
}

}  // namespace sate
