#include "frontend/proverif/syntax/parse.hpp"

#include <algorithm>

#include "frontend/outline.hpp"
#include "frontend/proverif/syntax/grammar.hpp"
#include "frontend/spelling.hpp"
#include "sate/lists.hpp"

namespace sate::proverif::reading {
namespace {

// Whether the text ends in a process, and so not inside the brackets of a term or in another declaration.
bool ends_in_process(std::string_view text) {
  const std::string_view declaration = text.substr(text.rfind('.') + 1);
  const std::string_view line = text.substr(text.rfind('\n') + 1);
  return (declaration.find("process") != std::string_view::npos ||
          declaration.find("let ") != std::string_view::npos) &&
         std::ranges::count(line, '(') <= std::ranges::count(line, ')');
}

Hint syntax_hint(std::string_view before, std::string_view after) {
  const std::string_view word = leading_word(after);
  if (after.starts_with("#define") || after.starts_with("#if") || after.starts_with("#include") ||
      word == "define" || word == "ifdef" || word == "dnl")
    return "this is for a preprocessor, such as cpp or m4: run that first";
  if (after.empty() && before.ends_with('.'))
    return "a file with nothing but declarations is a library, for --lib";
  if (after.starts_with("//") || after.starts_with("/*") || after.starts_with('#') || after.starts_with('%'))
    return "a comment is written (* like this *)";
  if (after.starts_with("*)")) return "this closes no comment";
  if (before.ends_with(';') && (after.empty() || after.starts_with(')') || after.starts_with('.') ||
                                after.starts_with('|') || word == "else" || only_starts_declarations(word)))
    return "a ';' stands only between two things: remove the last one";
  if (word == "otherwise")
    return "only a destructor that is declared as 'fun f(...): t reduc ...' has 'otherwise'";
  if ((word == "let" || word == "event") && ends_in_process(before))
    return "is a ';' or an 'in' missing before this?";
  if (word == "else") return "no 'if', 'let' or 'get' is open here; brackets around one close it";
  if (after.starts_with(';') && ends_in_process(before))
    return "nothing can follow 0, the call of a macro or a process in brackets; '|' runs processes side by "
           "side";
  if (after.starts_with('/') && after.size() > 1 && is_digit(after[1]))
    return "this is ProVerif's untyped language; the typed one declares fun f(bitstring): bitstring.";
  if (syntax::is_infix_xor(before, after) ||
      syntax::operator_between(before, after) == syntax::Operator::power)
    return "ProVerif has no such operator: declare a function, and give it equations";
  if (after.starts_with('{')) return "ProVerif has no built-in cipher: declare a function, as in senc(m, k)";
  if (after.starts_with('\\')) return std::string(syntax::latex_hint(after));
  if ((word == "and" || word == "or") && syntax::ends_with_operand(before))
    return {"conditions are joined by '&&' and '||'", {std::string(word), word == "and" ? "&&" : "||"}};
  if (is_keyword(word) && syntax::stands_as_name(after)) return syntax::reserved_hint(word);
  if (before.empty() || before.ends_with('.')) return word.empty() ? Hint() : did_you_mean(word, keywords());
  return {};
}

// Such a comment would hide the rest of the file, and the error would be reported at its end.
void refuse_unclosed_comment(DiagnosticLog& log) {
  const std::string_view text = log.source().text();
  for (std::size_t start = text.find("(*"); start != std::string_view::npos; start = text.find("(*", start)) {
    const std::optional<std::size_t> length = length_of_nested_comment(text.substr(start));
    if (!length)
      log.refuse(text.substr(start, 2), "this comment is never closed",
                 "comments nest, so each '(*' in it needs a '*)' of its own");
    start += *length;
  }
}

}  // namespace

syntax::Tree<Kind> parse_model(DiagnosticLog& log, const Budget& budget) {
  refuse_unclosed_comment(log);
  return syntax::tree_of<grammar::model>(grammar::Parser(log, budget, syntax_hint));
}

syntax::Tree<Kind> parse_library(DiagnosticLog& log, const Budget& budget) {
  refuse_unclosed_comment(log);
  return syntax::tree_of<grammar::library>(grammar::Parser(log, budget, syntax_hint));
}

std::string_view leading_word(std::string_view text) {
  if (text.empty() || !is_letter(text[0])) return {};
  // The letters of Latin-1 count too. In UTF-8 they start with this byte, as do the signs for times and by.
  const auto is_accented = [](std::string_view rest) {
    return rest.size() > 1 && rest[0] == '\xC3' && rest[1] != '\x97' && rest[1] != '\xB7';
  };
  std::size_t length = 1;
  while (length < text.size()) {
    if (is_name_character(text[length]) || text[length] == '\'')
      ++length;
    else if (is_accented(text.substr(length)))
      length += 2;
    else
      break;
  }
  return text.substr(0, length);
}

// In alphabetical order.
const std::vector<std::string_view>& keywords() {
  static const std::vector<std::string_view> words = words_of(
      "among axiom channel choice clauses const def diff do elimtrue else equation equivalence event expand "
      "fail for forall foreach free fun get if implementation in insert lemma let letfun letproba new "
      "noninterf noselect not nounif or otherwise out param phase pred proba process proof public_vars "
      "putbegin query reduc restriction secret select set suchthat sync table then type weaksecret yield");
  return words;
}

bool is_keyword(std::string_view word) { return std::ranges::binary_search(keywords(), word); }

bool only_starts_declarations(std::string_view word) {
  static const std::vector<std::string_view> words = words_of(
      "axiom const def equation expand free fun lemma letfun noninterf pred process query reduc restriction "
      "set type weaksecret");
  return contains(words, word) || starts_ignored_declaration(word);
}

// Clauses and `elimtrue` only define predicates, whose every use is reported as unsupported.
bool starts_ignored_declaration(std::string_view word) {
  static const std::vector<std::string_view> words =
      words_of("clauses elimtrue letproba noselect nounif param proba select");
  return contains(words, word);
}

std::string on_one_line(std::string_view text) {
  std::string line;
  while (!text.empty()) {
    const bool is_comment = text.starts_with("(*");
    if (!is_comment && static_cast<unsigned char>(text[0]) > ' ')
      line += text[0];
    else if (!line.ends_with(' '))
      line += ' ';
    text.remove_prefix(is_comment ? length_of_nested_comment(text).value_or(text.size()) : 1);
  }
  return line;
}

}  // namespace sate::proverif::reading
