#include "frontend/anb/hints.hpp"

#include <algorithm>

#include "frontend/spelling.hpp"
#include "frontend/syntax/hints.hpp"
#include "frontend/syntax/tree.hpp"
#include "sate/format.hpp"
#include "sate/lists.hpp"

namespace sate::anb {

Hint syntax_hint(std::string_view before, std::string_view after) {
  const std::string_view word = syntax::leading_name(after);
  const std::vector<std::string_view> keywords{"authenticates", "weakly", "guessable", "secret", "between"};
  if (after.starts_with('.')) return "the parts of a message are joined by commas";
  if (after.starts_with('\'')) return "AnB has no primes: choose another name";
  if (const auto hint = syntax::hint_on_paper_notation(before, after)) return std::string(*hint);
  switch (syntax::operator_between(before, after)) {
    case syntax::Operator::concatenation: return "the parts of a message are joined by commas";
    case syntax::Operator::arithmetic:
      return "AnB has no arithmetic: for N-1 write pred(N), with a Function pred that the roles know";
    case syntax::Operator::power: return "a power is written exp(g,X), without a modulus";
    case syntax::Operator::inverse: return "the private key for K is written inv(K)";
    case syntax::Operator::none: break;
  }
  if (after.starts_with("<>") || after.starts_with("/=")) return "two agents that differ are written A != B";
  if (after.starts_with('<') || (after.starts_with('[') && before.ends_with(':')))
    return "a tuple is written A, B, in round brackets if need be, and a cipher {M}K or {|M|}K";
  if (after.starts_with('"')) return "AnB has no strings: use a constant, and list it under Knowledge";
  if (after.starts_with('=') || after.starts_with(":="))
    return "AnB has no assignments or tests of equality: name a term under Definitions, and each role checks "
           "what it "
           "can";
  if (before.find("Goals") != std::string_view::npos && (before.ends_with(" at") || before.ends_with("\tat")))
    return "'at' takes the number of an action, as in 'at 1'";
  if (const std::size_t heading = before.rfind("Definitions");
      heading != std::string_view::npos && before.rfind("\nKnowledge", heading) != std::string_view::npos &&
      (after.starts_with(':')))
    return "the Definitions come between Types and Knowledge";
  if ((contains(keywords, word) || word == "on" || word == "where") && syntax::stands_as_name(after))
    return syntax::reserved_hint(word);
  const std::vector<std::string_view> headings{"Protocol", "Types", "Knowledge", "Actions", "Goals"};
  if (contains(headings, word)) {
    const auto later = headings.begin() + static_cast<std::ptrdiff_t>(position_of(headings, word));
    const auto is_missing = [&](std::string_view heading) {
      return before.find(heading) == std::string_view::npos;
    };
    const bool is_misplaced =
        std::any_of(headings.begin(), later, is_missing) || !std::all_of(later, headings.end(), is_missing);
    return is_misplaced ? formatted("the sections come once each, in the order {}", joined(headings, ", "))
                        : "";
  }
  if (before.ends_with('}') && !after.starts_with('}')) return "a cipher is written {M}K or {|M|}K";
  const std::string_view line = before.substr(before.rfind('\n') + 1);
  if (std::ranges::count(line, '{') > std::ranges::count(line, '}') && syntax::ends_with_operand(before) &&
      (after.starts_with(';') || (!word.empty() && !contains(keywords, word))))
    return "the parts of a message are joined by commas";
  if (word.size() < 4 || contains(keywords, word)) return "";
  return did_you_mean(word, keywords);
}

}  // namespace sate::anb
