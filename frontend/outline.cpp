#include "frontend/outline.hpp"

#include <algorithm>

#include "frontend/characters.hpp"
#include "frontend/code_lines.hpp"

namespace sate {
namespace {

using Name = Outline::Name;

// The first declaration in the smallest scope. A predefined word comes after all that the text declares.
const Name* innermost(const Outline& outline, std::string_view word, const char* place) {
  const auto width = [](const Name& name) {
    return std::pair(name.scope.empty() ? SIZE_MAX : name.scope.size(), name.declaration.empty());
  };
  const Name* found = nullptr;
  for (auto [next, end] = outline.names.equal_range(word); next != end; ++next) {
    const Name& name = next->second;
    if ((name.scope.empty() || touches(name.scope, place)) &&
        (found == nullptr || width(name) < width(*found)))
      found = &name;
  }
  return found;
}

// The token that `rest` starts with. A word's kind is left unknown. Nothing for what is no token.
Outline::Token first_token(const Outline& outline, std::string_view rest) {
  using enum Outline::Kind;
  const auto is_in_name = [&](char c) {
    return is_name_character(c) || outline.further_name_characters.find(c) != std::string_view::npos;
  };
  if (std::ranges::any_of(outline.line_comments, [&](auto start) { return rest.starts_with(start); }))
    return {rest.substr(0, rest.find('\n')), comment};
  if (!outline.block_comment_start.empty() && rest.starts_with(outline.block_comment_start)) {
    const std::size_t end = rest.find(outline.block_comment_end, outline.block_comment_start.size());
    return {rest.substr(0, std::min(end, rest.size()) + outline.block_comment_end.size()), comment};
  }
  if (outline.has_nested_comments && rest.starts_with("(*"))
    return {rest.substr(0, length_of_nested_comment(rest).value_or(rest.size())), comment};
  if (rest.starts_with('"')) return {rest.substr(0, rest.find_first_of("\"\n", 1) + 1), string};
  // In `{M}_K` and `send_1` the underscore is a sign.
  if (is_in_name(rest.front()) && rest.front() != '_') {
    const std::string_view word(rest.begin(), std::ranges::find_if_not(rest, is_in_name));
    if (std::ranges::all_of(word, [](char c) { return is_digit(c); })) return {word, number};
    const std::string_view stem = word.substr(0, word.find('_'));
    const Name* const meaning = outline.names.contains(word) ? nullptr : outline.meaning_of(stem);
    return {meaning != nullptr && meaning->kind == keyword ? stem : word, unknown};
  }
  return {
      rest.substr(0, std::string_view("=|<>-*/\\!&~").find(rest.front()) == std::string_view::npos ? 0 : 1),
      sign};
}

}  // namespace

void Outline::predefine(Kind kind, const std::vector<std::string_view>& words) {
  for (const std::string_view word : words) declare({word, kind});
}

void Outline::declare(Name name) {
  if (const std::string_view text = name.text; !text.empty()) names.emplace(text, std::move(name));
}

const Name* Outline::meaning_of(std::string_view word) const { return innermost(*this, word, word.data()); }

std::vector<const Name*> Outline::names_at(const char* place) const {
  std::vector<const Name*> found;
  for (auto next = names.begin(); next != names.end(); next = names.upper_bound(next->first))
    if (const Name* const name = innermost(*this, next->first, place)) found.push_back(name);
  return found;
}

std::vector<Outline::Token> Outline::tokens_of(std::string_view text) const {
  std::vector<Token> tokens;
  while (!text.empty()) {
    Token token = first_token(*this, text);
    text.remove_prefix(std::max<std::size_t>(token.text.size(), 1));
    if (token.text.empty()) continue;
    if (const Name* const meaning = token.kind == Kind::unknown ? meaning_of(token.text) : nullptr)
      token.kind = meaning->kind;
    tokens.push_back(token);
  }
  return tokens;
}

std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  for (; !text.empty(); text.remove_prefix(std::min(words.back().size() + 1, text.size())))
    words.push_back(text.substr(0, text.find(' ')));
  return words;
}

}  // namespace sate
