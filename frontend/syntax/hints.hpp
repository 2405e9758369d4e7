// Habits from papers and from other languages, which the hints of every protocol language look for. `before`
// and `after` are the texts on either side of a syntax error.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace sate::syntax {

bool ends_with_operand(std::string_view before);
// A XOR B, in any case.
bool is_infix_xor(std::string_view before, std::string_view after);

// What a paper means by an infix operator that no protocol language has.
enum class Operator : std::uint8_t {
  none,
  concatenation,  // A || B
  arithmetic,     // N - 1
  power,          // g^x
  inverse,        // K^-1
};
Operator operator_between(std::string_view before, std::string_view after);

// Whether the first word is followed as a name would be, and no keyword is.
bool stands_as_name(std::string_view after);
std::string reserved_hint(std::string_view word);

// For a backslash. It is empty unless that starts a command of LaTeX.
std::string_view latex_hint(std::string_view after);
// For a language that has xor(A,B): the hint for an infix xor, a backslash or a subscript, if it is one of
// those.
std::optional<std::string_view> hint_on_paper_notation(std::string_view before, std::string_view after);

// Whether no later bracket closes the one that the text starts with.
bool is_never_closed(std::string_view text);

}  // namespace sate::syntax
