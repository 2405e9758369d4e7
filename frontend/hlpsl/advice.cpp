#include "frontend/hlpsl/advice.hpp"

#include <algorithm>
#include <array>

#include "frontend/characters.hpp"
#include "frontend/spelling.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate::hlpsl {
namespace {

struct Advice {
  std::string_view found;
  std::string_view hint;
};

constexpr std::string_view about_comments = "a comment starts with % and runs to the end of its line";
constexpr std::string_view about_arithmetic =
    "HLPSL has no arithmetic: apply a hash_func constant instead, as in add(X.Y)";
constexpr std::string_view about_order = "HLPSL compares only with = and /=";
constexpr std::string_view about_brackets = "HLPSL groups with ( ) and encrypts with {Message}_Key";

constexpr std::array<Advice, 22> advice_by_symbol{{
    {"//", about_comments},
    {"/*", about_comments},
    {"#", about_comments},
    {"||", "concatenate with a dot: A.B"},
    {"|", "concatenate with a dot: A.B"},
    {"⊕", "write xor(A,B)"},
    {"^", "write exp(Base,Exponent), or /\\ for 'and'"},
    {"+", about_arithmetic},
    {"*", about_arithmetic},
    {"<", about_order},
    {">", about_order},
    {"[", about_brackets},
    {"]", about_brackets},
    {"\"", "HLPSL has no strings: declare a constant of type text"},
    {"`", "the new value of X is written X'"},
    {"'", "only a variable takes a prime, and only one: X'"},
    {"_", "a name starts with a letter; a key follows the braces, as in {Message}_Key"},
    {"!", "negate a condition with not(...)"},
    {"~", "negate a condition with not(...)"},
    {"xor ", "write xor(A,B)"},
    {"authenticates", "write 'authentication_on label', with the label of the witness and request events"},
    {"if ", "HLPSL has no 'if': write one transition for each case"},
}};

std::string_view first_word(std::string_view text) {
  return {text.begin(), std::find_if_not(text.begin(), text.end(), is_name_character)};
}

bool lacks_transition_keyword(std::string_view before) {
  const std::size_t header = before.rfind("played_by");
  return header != std::string_view::npos && before.find("transition", header) == std::string_view::npos;
}

std::string advice_on_word(std::string_view before, std::string_view word, std::string_view next) {
  const std::vector<std::string_view> keywords{"role",
                                               "played_by",
                                               "local",
                                               "const",
                                               "init",
                                               "transition",
                                               "composition",
                                               "end",
                                               "goal",
                                               "owns",
                                               "accept",
                                               "secrecy_of",
                                               "authentication_on",
                                               "weak_authentication_on",
                                               "intruder_knowledge"};
  if (contains(keywords, word))
    return next.starts_with(',') || next.starts_with(':')
               ? formatted("'{}' is a keyword: choose another name", word)
               : "";
  if (std::string near = did_you_mean(word, keywords); !near.empty()) return near;
  if (is_digit(word[0]) && next.starts_with('.') && lacks_transition_keyword(before))
    return "write 'transition' before the first transition";
  if (word == "knowledge") return "remove this line: a role knows its parameters and its local variables";
  if (word == "secrecy" || word == "secret") return "a goal is written 'secrecy_of label'";
  if (next.starts_with("authenticates") || next.starts_with("weakly"))
    return "this is the syntax of AVISPA 1.0: write 'authentication_on label'";
  if (before.ends_with('}') && !next.starts_with('.'))
    return "put an underscore before the key: {Message}_Key";
  return {};
}

}  // namespace

std::string syntax_advice(std::string_view before, std::string_view after) {
  for (const Advice& advice : advice_by_symbol)
    if (after.starts_with(advice.found)) return std::string(advice.hint);
  if (after.empty()) return {};
  if (const std::string_view word = first_word(after); !word.empty()) {
    std::string_view next = after.substr(word.size());
    next.remove_prefix(std::min(next.find_first_not_of(" \t"), next.size()));
    return advice_on_word(before, word, next);
  }
  if (after[0] == '-' && !after.starts_with("->") && !after.starts_with("--"))
    return "a name has only letters, digits and underscores, and HLPSL has no arithmetic";
  if (after[0] == ')' || after[0] == '}') {
    if (before.ends_with(',') || before.ends_with('.'))
      return formatted("remove the last '{}'", before.back());
    return {};
  }
  if (after[0] == ',' && !before.ends_with(',')) return "concatenate with a dot: A.B";
  if (static_cast<unsigned char>(after[0]) >= 0x80U) return "outside comments, HLPSL is written in ASCII";
  return {};
}

}  // namespace sate::hlpsl
