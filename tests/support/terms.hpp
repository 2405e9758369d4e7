// Terms written in prefix notation, for tests. A name with a capital is a variable. The first letter gives
// the type: a and b agent, k symmetric_key, p public_key, m message, any other text. A name that ends in
// _i is a value of the intruder.
#pragma once

#include <cctype>
#include <string_view>
#include <vector>

#include "sate/term.hpp"

namespace sate {

inline TermId read_term(Terms& terms, std::string_view& text) {
  const std::string_view name = text.substr(0, text.find_first_of("(,)"));
  text.remove_prefix(name.size());
  if (text.starts_with('(')) {
    std::vector<TermId> parts;
    while (!text.starts_with(')')) {
      text.remove_prefix(1);
      parts.push_back(read_term(terms, text));
    }
    text.remove_prefix(1);
    return terms.make(terms.symbol(name), parts);
  }
  const int letter = std::tolower(name[0]);
  const TermId type = letter == 'a' || letter == 'b' ? type::agent
                      : letter == 'k'                ? type::symmetric_key
                      : letter == 'p'                ? type::public_key
                      : letter == 'm'                ? type::message
                                                     : type::text;
  if (letter != name[0]) return terms.variable(name, type);
  return terms.constant(name, type, name.ends_with("_i") ? Origin::intruder : Origin::declared);
}

inline TermId term_of(Terms& terms, std::string_view text) { return read_term(terms, text); }

}  // namespace sate
