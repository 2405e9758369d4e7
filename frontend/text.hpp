// From a file as people save it to the text that the parsers read.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace sate {

// A character of the file that is not simply one byte of the text: it takes several there, or none, or it has
// become another.
struct SavedCharacter {
  enum class Change : std::uint8_t {
    none,
    look_alike,  // the text has the ASCII that it looks like
    guess,       // its byte was not UTF-8
  };

  std::uint32_t offset = 0;    // in the text
  std::uint32_t position = 0;  // the number of characters before it in the file, where a line end is one
  char32_t code = 0;
  std::uint8_t size = 0;  // its bytes in the text
  Change change = Change::none;
};

// UTF-8 with \n line ends. `bytes` is UTF-8, UTF-16 or UTF-32, with or without a byte-order mark; a byte
// that is not part of a UTF-8 character is read as Windows-1252. What a PDF or a word processor puts in
// place of an ASCII character becomes that character. Throws InputError for a file that is not text.
std::string plain_text(std::string bytes, std::vector<SavedCharacter>* saved = nullptr);

// Adds U+FFFD if the code is no character.
void append_utf8(std::string& text, char32_t code);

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
