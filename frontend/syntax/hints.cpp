#include "frontend/syntax/hints.hpp"

#include <algorithm>

#include "frontend/code_lines.hpp"
#include "frontend/syntax/tree.hpp"
#include "sate/format.hpp"

namespace sate::syntax {

bool ends_with_operand(std::string_view before) {
  return !before.empty() &&
         (is_name_character(before.back()) || before.ends_with('\'') || before.ends_with(')'));
}

bool is_infix_xor(std::string_view before, std::string_view after) {
  const std::string_view word = leading_name(after);
  return ends_with_operand(before) && (word == "xor" || word == "XOR" || word == "Xor" ||
                                       after.starts_with("⊕") || after.starts_with("\\oplus"));
}

Operator operator_between(std::string_view before, std::string_view after) {
  const auto is_one_of = [&](std::initializer_list<std::string_view> signs) {
    return std::ranges::any_of(signs, [&](std::string_view sign) { return after.starts_with(sign); });
  };
  if (!ends_with_operand(before) || is_one_of({"->", "*->", "|}"})) return Operator::none;
  if (is_one_of({"^-1", "^{-1", "^(-1", "⁻¹"})) return Operator::inverse;
  if (is_one_of({"^", "**"})) return Operator::power;
  if (is_one_of({"|", "‖", "∥", "&", "++", "::"})) return Operator::concatenation;
  const bool is_arithmetic = is_one_of({"+", "-", "*", "/ ", "×", "·", "⋅"}) ||
                             leading_name(after) == "mod" ||
                             (after.size() > 1 && after[0] == '/' && is_name_character(after[1]));
  return is_arithmetic ? Operator::arithmetic : Operator::none;
}

bool stands_as_name(std::string_view after) {
  return without_indent(after.substr(leading_name(after).size())).find_first_of(",;:)}|") == 0;
}

std::string reserved_hint(std::string_view word) {
  return formatted("'{}' is a reserved word: choose another name", word);
}

std::string_view latex_hint(std::string_view after) {
  if (after.starts_with("\\{") || after.starts_with("\\}") || after.starts_with("\\_"))
    return "this is LaTeX: drop the backslash";
  return after.size() > 2 && is_letter(after[1]) && is_letter(after[2])
             ? "this is a command of LaTeX, which a model cannot have"
             : "";
}

std::optional<std::string_view> hint_on_paper_notation(std::string_view before, std::string_view after) {
  if (is_infix_xor(before, after)) return "write xor(A,B)";
  if (after.starts_with('\\')) return latex_hint(after);
  if (before.ends_with('_') && after.starts_with('{')) return "a name has no braces: write K_AB";
  return std::nullopt;
}

bool is_never_closed(std::string_view text) {
  const std::string_view opener = text.substr(0, text.starts_with("{|") ? 2 : 1);
  const std::string_view closer = opener == "(" ? ")" : opener == "[" ? "]" : opener == "{" ? "}" : "|}";
  for (std::size_t depth = 0; !text.empty(); text.remove_prefix(1)) {
    if (text.starts_with(opener)) ++depth;
    if (text.starts_with(closer) && --depth == 0) return false;
  }
  return true;
}

}  // namespace sate::syntax
