#include "frontend/hlpsl/hints.hpp"

#include <algorithm>
#include <array>

#include "frontend/characters.hpp"
#include "frontend/code_lines.hpp"
#include "frontend/outline.hpp"
#include "frontend/spelling.hpp"
#include "frontend/syntax/hints.hpp"
#include "frontend/wording.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate::hlpsl {
namespace {

struct SymbolHint {
  std::string_view found;
  std::string_view hint;
};

constexpr std::string_view about_comments = "a comment starts with % and runs to the end of its line";
constexpr std::string_view about_arithmetic =
    "HLPSL has no arithmetic: apply a hash_func constant instead, as in add(X.Y)";
constexpr std::string_view about_goals = "goals stand between 'goal' and 'end goal', after the roles";
constexpr std::string_view about_order = "HLPSL compares only with = and /=";
constexpr std::string_view about_brackets = "HLPSL groups with ( ) and encrypts with {Message}_Key";

constexpr std::array<SymbolHint, 19> hint_by_symbol{{
    {"//", about_comments},
    {"/*", about_comments},
    {"#", about_comments},
    {"||", "concatenate with a dot: A.B"},
    {"|", "concatenate with a dot: A.B"},
    {"⊕", "write xor(A,B)"},
    {"^", "write exp(Base,Exponent), or /\\ for 'and'"},
    {"+", about_arithmetic},
    {"*", about_arithmetic},
    {"[", about_brackets},
    {"]", about_brackets},
    {"\"", "HLPSL has no strings: declare a constant of type text"},
    {"`", "the new value of X is written X'"},
    {"'", "only a variable takes a prime, and only one: X'"},
    {"_", "a name starts with a letter; a key follows the braces, as in {Message}_Key"},
    {"!", "negate a condition with not(...)"},
    {"~", "negate a condition with not(...)"},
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

std::string_view last_word(std::string_view text) {
  return {std::find_if_not(text.rbegin(), text.rend(), is_name_character).base(), text.end()};
}

bool is_goal_keyword(std::string_view word) {
  return word == "secrecy_of" || word.ends_with("authentication_on");
}

// The last of the lines before that starts with `role`, `goal` or `end`, without its indent.
std::string_view last_block_line(std::string_view before) {
  std::string_view found;
  for (std::size_t start = 0; start < before.size();
       start = std::min(before.find('\n', start), before.size()) + 1) {
    const std::string_view line = without_indent(before.substr(start));
    if (const std::string_view word = first_word(line); word == "role" || word == "goal" || word == "end")
      found = line;
  }
  return found;
}

bool is_among_goals(std::string_view before) { return last_block_line(before).starts_with("goal"); }

std::string about_stray_section(std::string_view word) {
  return formatted("'{}' is a section of a role, and belongs before its 'end role'", word);
}

std::string hint_on_keyword(std::string_view before, std::string_view word, std::string_view next) {
  const std::string_view block = last_block_line(before);
  const bool is_between_roles = block.empty() || block.starts_with("end");
  if (is_goal_keyword(word)) return is_among_goals(before) ? "" : std::string(about_goals);
  if (word == "end" && next.starts_with("role") && block.starts_with("end goal"))
    return "this belongs before 'goal': the goals come after the roles";
  if (word == "end" || word == "role" || word == "goal" || word == "played_by") return {};
  if (is_between_roles) return about_stray_section(word);
  const bool is_on_same_line = before.data() + before.size() + 1 >= word.data();
  return is_on_same_line && before.ends_with('=') && !before.ends_with("def=") ? syntax::reserved_hint(word)
                                                                               : "";
}

Hint hint_on_word(std::string_view before, std::string_view word, std::string_view next) {
  if (contains(keywords(), word)) return hint_on_keyword(before, word, next);
  if (Hint near = did_you_mean(word, keywords()); !near.empty()) return near;
  if (is_goal_keyword(last_word(before)) && !is_among_goals(before)) return std::string(about_goals);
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

Hint hint_on_text(std::string_view before, std::string_view after) {
  if (const auto hint = syntax::hint_on_paper_notation(before, after)) return std::string(*hint);
  if (after.starts_with('<') || after.starts_with('>'))
    return syntax::ends_with_operand(before) ? std::string(about_order) : "concatenate with a dot: A.B";
  if (after.starts_with(':') &&
      (before.ends_with("transition") || before.ends_with("composition") || before.ends_with("local") ||
       before.ends_with("const") || before.ends_with("init") || before.ends_with("goal")))
    return "no colon follows the name of a section";
  for (const SymbolHint& row : hint_by_symbol)
    if (after.starts_with(row.found)) return std::string(row.hint);
  if (after.empty()) return {};
  if (const std::string_view word = first_word(after); !word.empty())
    return hint_on_word(before, word, without_indent(after.substr(word.size())));
  if (after[0] == '-' && !after.starts_with("->") && !after.starts_with("--"))
    return "a name has only letters, digits and underscores, and HLPSL has no arithmetic";
  if ((after[0] == ')' || after[0] == '}') && (before.ends_with(',') || before.ends_with('.')))
    return formatted("remove the last '{}'", before.back());
  if (after[0] == ',' && !before.ends_with(',')) return "concatenate with a dot: A.B";
  if (static_cast<unsigned char>(after[0]) >= 0x80U) return "outside comments, HLPSL is written in ASCII";
  return {};
}

}  // namespace

std::vector<std::string_view> keywords() {
  return words_of(
      "role played_by local const init transition composition end goal owns accept secrecy_of "
      "authentication_on weak_authentication_on intruder_knowledge");
}

Hint syntax_hint(std::string_view before, std::string_view after) {
  const bool is_header = last_block_line(before).empty() && !last_block_line(after).empty();
  const Hint hint = hint_on_text(before, after);
  const bool fits_header = hint.text == about_comments ||
                           hint.text == about_stray_section(first_word(after)) || hint.text == about_goals ||
                           hint.mend.right == "role";
  return is_header && !fits_header
             ? Hint("delete the text before the first role, or start each of its lines with %")
             : hint;
}

}  // namespace sate::hlpsl
