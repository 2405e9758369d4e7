#include "server/navigation.hpp"

#include <algorithm>
#include <array>

#include "frontend/language.hpp"
#include "sate/lists.hpp"

namespace sate::server {
namespace {

// The protocol's name for a token, and its CompletionItemKind, in the order of Outline::Kind.
struct Appearance {
  const char* token_type;
  int completion_kind = 0;
};

constexpr auto appearances = std::to_array<Appearance>({{"keyword", 14},
                                                        {"type", 25},
                                                        {"function", 3},
                                                        {"variable", 6},
                                                        {"enumMember", 21},
                                                        {"class", 7},
                                                        {"macro", 12},
                                                        {"comment"},
                                                        {"number"},
                                                        {"string"},
                                                        {"operator"}});
static_assert(appearances.size() == static_cast<std::size_t>(Outline::Kind::unknown));

}  // namespace

Navigation::Navigation(const std::string& uri, std::string_view text)
    : uri_(uri),
      document_(name_in(uri), text),
      outline_(outline_of(document_.source())),
      tokens_(outline_.tokens_of(document_.source().text())) {}

const Outline::Token* Navigation::token_at(Position position) const {
  const char* const place = document_.place_at(position);
  auto token = std::ranges::lower_bound(tokens_, place, {}, [](const Outline::Token& candidate) {
    return candidate.text.data() + candidate.text.size();
  });
  for (; token != tokens_.end() && touches(token->text, place); ++token)
    if (token->kind != Outline::Kind::sign) return &*token;
  return nullptr;
}

const Outline::Name* Navigation::declared_name(const Outline::Token* token) const {
  const Outline::Name* const name = token == nullptr ? nullptr : outline_.meaning_of(token->text);
  return name == nullptr || name->declaration.empty() ? nullptr : name;
}

Json Navigation::definition(Position position) const {
  const Outline::Name* const name = declared_name(token_at(position));
  return name == nullptr ? Json() : Json{{"uri", uri_}, {"range", document_.range_of(name->text)}};
}

Json Navigation::completion(Position position) const {
  Json items = Json::array();
  const Outline::Token* const token = token_at(position);
  if (token != nullptr && (token->kind == Outline::Kind::comment || token->kind == Outline::Kind::string))
    return items;
  for (const Outline::Name* const name : outline_.names_at(document_.place_at(position))) {
    // A name that is just being declared is no completion of itself.
    if (token != nullptr && name->text.data() == token->text.data()) continue;
    items.push_back({{"label", name->text},
                     {"kind", appearances.at(static_cast<std::size_t>(name->kind)).completion_kind},
                     {"detail", excerpt(name->declaration)}});
  }
  return items;
}

std::vector<Remark> Navigation::remarks(Position position) const {
  std::vector<Remark> found;
  const Outline::Token* const token = token_at(position);
  if (const Outline::Name* const name = declared_name(token))
    found.push_back({document_.range_of(token->text), name->declaration});
  for (const Outline::Note& note : outline_.notes)
    if (touches(note.text, document_.place_at(position)))
      found.push_back({document_.range_of(note.text), note.explanation});
  return found;
}

// Each token is five numbers, and its position is counted from that of the one before. Not every editor takes
// a token of several lines.
Json Navigation::semantic_tokens() const {
  std::vector<std::uint32_t> data;
  Position last;
  for (const auto& [text, kind] : tokens_)
    for (std::string_view rest = text; kind != Outline::Kind::unknown && !rest.empty();) {
      const std::string_view line = rest.substr(0, rest.find('\n'));
      rest.remove_prefix(std::min(line.size() + 1, rest.size()));
      const auto [start, end] = document_.range_of(line);
      // One character of the file, such as an arrow, can be several signs in the text.
      if (start == end || (start == last && !data.empty())) continue;
      data.insert(data.end(),
                  {start.line - last.line, start.character - (start.line == last.line ? last.character : 0),
                   end.character - start.character, static_cast<std::uint32_t>(kind), 0});
      last = start;
    }
  return {{"data", data}};
}

Json Navigation::token_legend() {
  return {{"tokenTypes", mapped(appearances, &Appearance::token_type)}, {"tokenModifiers", Json::array()}};
}

}  // namespace sate::server
