// From a file as people save it to the text that the parsers read.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sate {

// A character of the text that may not be the one that its author wrote.
struct Alteration {
  std::size_t offset;  // in the text
  bool is_guess;       // its byte was not UTF-8; otherwise it is the ASCII for a look-alike
  std::string saved;   // the line from here on as it was saved, in UTF-8
};

// UTF-8 with \n line ends. `bytes` is UTF-8, UTF-16 or UTF-32, with or without a byte-order mark; a byte
// that is not part of a UTF-8 character is read as Windows-1252. What a PDF or a word processor puts in
// place of an ASCII character becomes that character. Throws InputError for a file that is not text.
// The first alteration of each line is added to `alterations`.
std::string plain_text(std::string bytes, std::vector<Alteration>* alterations = nullptr);

// The bytes from `begin` to `end` of the plain text that `saved` becomes, with their look-alikes put back.
std::string with_look_alikes(std::string_view saved, std::size_t begin, std::size_t end);

// `text` with every character that could steer a terminal spelled out: ESC becomes "\x1b".
std::string printable(std::string_view text);

// The number of characters in UTF-8 text.
std::size_t characters_in(std::string_view text);

// The first `count` characters of UTF-8 text.
std::string_view first_characters(std::string_view text, std::size_t count);

// At most `count` characters from the start or the end, with "..." in the place of the rest.
std::string cut_after(std::string_view text, std::size_t count);
std::string cut_before(std::string_view text, std::size_t count);

// Source text on one line, cut short if it is long.
std::string excerpt(std::string_view text);

}  // namespace sate
