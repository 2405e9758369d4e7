#include "frontend/text.hpp"

#include <random>

#include "sate/diagnostic.hpp"
#include "tests/support/catch.hpp"

namespace sate {
namespace {

std::string widened(std::u32string_view units, std::size_t width, bool big_endian) {
  std::string bytes;
  for (const char32_t unit : units)
    for (std::size_t k = 0; k < width; ++k)
      bytes += static_cast<char>(unit >> (8 * (big_endian ? width - 1 - k : k)));
  return bytes;
}

std::string refusal_of(std::string bytes) {
  try {
    plain_text(std::move(bytes));
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace

TEST_CASE("every kind of line end becomes one newline") {
  CHECK(plain_text("a\r\nb\rc\nd\r\r\ne\u2028f") == "a\nb\nc\nd\ne\nf");
  CHECK(plain_text("a\r\rb\r\n\r\nc") == "a\n\nb\n\nc");
}

TEST_CASE("a byte-order mark and the end mark of DOS are dropped") {
  CHECK(plain_text("\uFEFFrole\n\uFEFFend\n\x1A") == "role\nend\n");
}

TEST_CASE("UTF-16 and UTF-32 are read in either byte order, with or without a mark") {
  const std::size_t width = GENERATE(2, 4);
  const bool big_endian = GENERATE(false, true);
  const std::u32string mark = GENERATE(U"\uFEFF" + std::u32string(), std::u32string());
  CHECK(plain_text(widened(mark + U"role N’ % é 中\r\n", width, big_endian)) == "role N' % é 中\n");
}

TEST_CASE("a surrogate pair is one character, and a lone half is replaced") {
  const std::u32string units{U'a', U'b', 0xD83D, 0xDD11, U'c', 0xD83D};
  CHECK(plain_text(widened(units, 2, false)) == "ab\U0001F511c\uFFFD");
}

TEST_CASE("bytes that are not UTF-8 are read as Windows-1252, even among UTF-8") {
  CHECK(plain_text("% \xE9t\xE9 \x80 \x9F") == "% été € Ÿ");
  CHECK(plain_text("N\x92\xA0x é") == "N' x é");
  CHECK(plain_text("\xC0\xAF") == "À¯");
}

TEST_CASE("what a PDF puts in place of ASCII becomes ASCII") {
  CHECK(plain_text("Na’ = Nb′\u00A0∧\u2009S\u200BND（ﬁrst）") == "Na' = Nb' /\\ SND(first)");
  CHECK(plain_text("−1\f=∣>") == "-1 =|>");
}

TEST_CASE("a file that is not text is refused, by its kind where that is known") {
  CHECK(refusal_of(std::string("role\nx\0y and more text", 22)) ==
        "this is a binary file, not text: line 2 has a null byte");
  CHECK(refusal_of(std::string(64, '\0')).starts_with("this is a binary file"));
  CHECK(refusal_of("%PDF-1.5\n") == "this file is a PDF document, not plain text");
  CHECK(refusal_of("\x1F\x8B\x08") == "this file is compressed with gzip, not plain text");
  CHECK(refusal_of(widened(U"\uFEFFrole", 2, false) + "x") ==
        "this UTF-16 file ends in the middle of a character");
}

TEST_CASE("printable spells out whatever could steer a terminal, and nothing else") {
  CHECK(printable("a\x1B[2J\a\n\x7F") == "a\\x1b[2J\\x07\\x0a\\x7f");
  CHECK(printable("\xC2\x9B \x9B \xE2\x80\xAE\xE2\x80\xAC") == "\\u009b \\x9b \\u202e\\u202c");
  CHECK(printable("{Na, é}k /\\ 中") == "{Na, é}k /\\ 中");
}

TEST_CASE("decoding any bytes a second time changes nothing") {
  std::mt19937 random(1);
  for (int round = 0; round < 500; ++round) {
    std::string bytes = "role ";
    while (bytes.size() < 40) bytes += static_cast<char>(1 + random() % 255);
    const std::string text = plain_text(bytes + ".");
    REQUIRE(plain_text(text) == text);
  }
}

}  // namespace sate
