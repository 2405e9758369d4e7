#include "frontend/prolog_names.hpp"

#include <cctype>

#include "sate/format.hpp"

namespace sate {

std::string UniqueNames::claim(const std::string& wanted) {
  std::string name = wanted;
  while (!claims_.emplace(name, 1).second) name = formatted("{}_{}", wanted, ++claims_[wanted]);
  return name;
}

std::string as_word(std::string_view name) {
  std::string word(name.empty() ? "_" : name);
  for (char& c : word)
    if (static_cast<unsigned char>(c) > 127 || std::isalnum(c) == 0) c = '_';
  return word;
}

// Names that are fine as they are have the first choice.
PrologNames::PrologNames(const Terms& terms, bool x_marks_variables)
    : terms_(terms), x_marks_variables_(x_marks_variables) {
  for (const char* connective : {"and", "or", "not", "on_the_fly_conditions"}) taken_.claim(connective);
  for (std::size_t number = index(xor_zero) + 1; number < terms.size(); ++number) {
    const auto term = static_cast<TermId>(number);
    if (!terms.is_variable(term) && !constants_.contains(terms.head(term)) &&
        respelt(terms.name(term)) == terms.name(term))
      of(terms.head(term));
  }
}

std::string PrologNames::respelt(std::string_view name) const {
  if (name == "I") return "intruder";
  std::string word = as_word(name);
  word.front() = static_cast<char>(std::tolower(word.front()));
  const bool is_numeral = word.find_first_not_of("0123456789") == std::string::npos;
  const bool is_misread = word.front() < 'a' || (x_marks_variables_ && name.starts_with('X'));
  return is_misread && !is_numeral ? "c_" + word : word;
}

std::string PrologNames::of(Symbol constant) {
  std::string& spelling = constants_[constant];
  if (spelling.empty()) spelling = taken_.claim(respelt(terms_.name(constant)));
  return spelling;
}

std::string PrologNames::of_variable(TermId variable) {
  std::string word = as_word(terms_.name(variable));
  if (x_marks_variables_) return word;
  std::string& spelling = variables_[variable];
  word.front() = static_cast<char>(std::toupper(word.front()));
  if (spelling.empty()) spelling = taken_.claim(std::isupper(word.front()) != 0 ? word : "V" + word);
  return spelling;
}

}  // namespace sate
