// What an editor needs to know of a text besides its verdicts: which names it declares and where, and how it
// falls into words and comments. A text that is being typed has errors, and gets as much of an outline as its
// syntax tree has. Every view is into the source's text, or into a literal for a predefined word.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/source.hpp"
#include "sate/budget.hpp"

namespace sate {

struct Outline {
  enum class Kind : std::uint8_t {
    keyword,
    type,
    function,
    variable,
    constant,
    role,
    macro,
    comment,
    number,
    string,
    sign,
    unknown,  // a word that is not declared
  };

  struct Name {
    std::string_view text;
    Kind kind = Kind::unknown;
    std::string declaration;  // "Agent A"; empty for a predefined word
    std::string_view scope;   // the part of the text in which it counts; empty for all of it
  };

  struct Token {
    std::string_view text;
    Kind kind = Kind::unknown;
  };

  // Sentences about a part of the text, a line each.
  struct Note {
    std::string_view text;
    std::string explanation;
  };

  void predefine(Kind kind, const std::vector<std::string_view>& words);
  void declare(Name name);

  // What a word of the text means where it stands, or null. The innermost declaration counts.
  const Name* meaning_of(std::string_view word) const;
  // Each name that counts at this place of the text, once.
  std::vector<const Name*> names_at(const char* place) const;
  // All but the blanks, brackets and commas of `text`, in its order.
  std::vector<Token> tokens_of(std::string_view text) const;

  std::vector<std::string_view> line_comments;  // how one starts
  std::string_view block_comment_start, block_comment_end;
  bool has_nested_comments = false;          // (* such (* as *) this *)
  std::string_view further_name_characters;  // beside letters, digits and '_'
  std::multimap<std::string_view, Name> names;
  std::vector<Note> notes;
};

// Fills in the outline, beginning with what does not depend on the text. It may throw InputError or
// LimitReached halfway.
using Outliner = void (*)(const Source&, Budget&, Outline&);

// The words of a text that has a blank between each two.
std::vector<std::string_view> words_of(std::string_view text);

// Whether the place is in the text, or just after it.
inline bool touches(std::string_view text, const char* place) {
  return text.data() <= place && place <= text.data() + text.size();
}

}  // namespace sate
