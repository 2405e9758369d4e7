// PEGTL, which the parsers use anyway, decodes the Unicode forms. The C library's iconv would load its
// modules at run time, which a static program cannot count on.
#include "frontend/text.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <tao/pegtl/contrib/unescape.hpp>
#include <tao/pegtl/contrib/utf16.hpp>
#include <tao/pegtl/contrib/utf32.hpp>
#include <tao/pegtl/memory_input.hpp>
#include <tao/pegtl/utf8.hpp>
#include <utility>

#include "frontend/characters.hpp"
#include "sate/diagnostic.hpp"
#include "sate/format.hpp"

namespace sate {
namespace {

char32_t byte_value(char byte) { return static_cast<unsigned char>(byte); }

// Removes the first character from `bytes`, unless they do not start with one. `Any` is PEGTL's rule for a
// character in some form.
template <class Any>
std::optional<char32_t> take_character(std::string_view& bytes) {
  tao::pegtl::memory_input<tao::pegtl::tracking_mode::lazy, tao::pegtl::eol::lf, const char*> input(bytes,
                                                                                                    "");
  const auto next = Any::peek_t::peek(input);
  bytes.remove_prefix(next.size);
  return next ? std::optional(next.data) : std::nullopt;
}

constexpr auto take_utf8 = take_character<tao::pegtl::utf8::any>;

char32_t take_windows_1252(std::string_view& bytes) {
  constexpr std::u32string_view beyond_latin_1 = U"€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";
  const char32_t code = byte_value(bytes.front());
  bytes.remove_prefix(1);
  return code >= 0x80 && code < 0xA0 ? beyond_latin_1[code - 0x80] : code;
}

// UTF-16 or UTF-32.
struct WideForm {
  std::size_t width;
  decltype(take_utf8) take;

  char32_t take_or_replace(std::string_view& bytes) const {
    if (const std::optional<char32_t> code = take(bytes)) return *code;
    bytes.remove_prefix(width);
    return U'\uFFFD';
  }

  // The file starts with this form's byte-order mark, or in this form much of its start is ASCII.
  bool fits(std::string_view bytes) const {
    const std::size_t units = std::min<std::size_t>(bytes.size() / width, 4096);
    std::u32string start;
    for (bytes = bytes.substr(0, units * width); !bytes.empty();) start += take_or_replace(bytes);
    const auto is_ascii = [](char32_t code) { return code >= '\t' && code < 0x7F; };
    return start.starts_with(U'\uFEFF') ||
           std::cmp_greater(3 * std::ranges::count_if(start, is_ascii), units);
  }

  std::string to_utf8(std::string_view bytes) const {
    if (bytes.size() % width != 0)
      throw InputError({}, formatted("this UTF-{} file ends in the middle of a character", 8 * width),
                       "save it again as UTF-8");
    std::string text;
    while (!bytes.empty()) append_utf8(text, take_or_replace(bytes));
    return text;
  }
};

constexpr std::array<WideForm, 4> wide_forms{{{4, take_character<tao::pegtl::utf32_le::any>},
                                              {4, take_character<tao::pegtl::utf32_be::any>},
                                              {2, take_character<tao::pegtl::utf16_le::any>},
                                              {2, take_character<tao::pegtl::utf16_be::any>}}};

struct LookAlike {
  std::u32string_view characters;
  std::string_view ascii;
};

constexpr std::array<LookAlike, 25> look_alikes{{
    {U"\f\v\u00A0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200A\u202F\u205F\u3000",
     " "},
    {U"\u00AD\u200B\u200C\u200D\u200E\u200F\u2060\uFEFF", ""},
    {U"\x85\u2028\u2029", "\n"},
    {U"‘’‛′‵ʹʼ´", "'"},
    {U"“”„", "\""},
    {U"″", "''"},
    {U"‐‑‒–—−", "-"},
    {U"∕⁄", "/"},
    {U"∖⧵", "\\"},
    {U"∣ǀ│", "|"},
    {U"∗", "*"},
    {U"∼˜", "~"},
    {U"∶", ":"},
    {U"․", "."},
    {U"∧", "/\\"},
    {U"∨", "\\/"},
    {U"≠", "/="},
    {U"≔", ":="},
    {U"→", "->"},
    {U"⇒", "=>"},
    {U"ﬀ", "ff"},
    {U"ﬁ", "fi"},
    {U"ﬂ", "fl"},
    {U"ﬃ", "ffi"},
    {U"ﬄ", "ffl"},
}};

// Returns whether the character was a look-alike.
bool append_plain(std::string& text, char32_t code) {
  for (const LookAlike& row : look_alikes)
    if (row.characters.find(code) != std::u32string_view::npos) {
      text += row.ascii;
      return true;
    }
  const bool full_width = code >= 0xFF01 && code <= 0xFF5E;
  append_utf8(text, full_width ? code - 0xFF01 + '!' : code);
  return full_width;
}

bool is_ordinary(char byte) { return (byte >= ' ' && byte <= '~') || byte == '\n' || byte == '\t'; }

// Removes \r, \r\n, or the \r\r\n of a file that was converted twice.
void take_line_end(std::string_view& bytes) {
  bytes.remove_prefix(bytes.starts_with("\r\r\n") ? 3 : bytes.starts_with("\r\n") ? 2 : 1);
}

std::string normalised(std::string_view bytes, std::vector<SavedCharacter>* saved) {
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);  // the byte-order mark
  if (bytes.ends_with('\x1A')) bytes.remove_suffix(1);            // the end-of-file mark of DOS
  std::string text;
  text.reserve(bytes.size() + 1);
  for (std::uint32_t position = 0; !bytes.empty(); ++position) {
    if (is_ordinary(bytes.front())) {
      text += bytes.front();
      bytes.remove_prefix(1);
    } else if (bytes.front() == '\r') {
      text += '\n';
      take_line_end(bytes);
    } else {
      const std::optional<char32_t> decoded = take_utf8(bytes);
      const char32_t code = decoded ? *decoded : take_windows_1252(bytes);
      SavedCharacter character{static_cast<std::uint32_t>(text.size()), position, code};
      if (append_plain(text, code)) character.change = SavedCharacter::Change::look_alike;
      if (!decoded) character.change = SavedCharacter::Change::guess;
      character.size = static_cast<std::uint8_t>(text.size() - character.offset);
      if (saved != nullptr) saved->push_back(character);
    }
  }
  return text;
}

void refuse_documents(std::string_view bytes) {
  constexpr std::array<std::array<std::string_view, 3>, 7> kinds{{
      {"%PDF-", "a PDF document", "copy the model's text into a plain text file"},
      {"{\\rtf", "a rich-text document", "save it as plain text"},
      {"PK\3\4", "a zip archive or an office document", "unpack it, or save it as plain text"},
      {"\xD0\xCF\x11\xE0", "an office document", "save it as plain text"},
      {"\x1F\x8B", "compressed with gzip", "unpack it first"},
      {"BZh9", "compressed with bzip2", "unpack it first"},
      {"\3757zXZ", "compressed with xz", "unpack it first"},
  }};
  for (const auto& [signature, kind, hint] : kinds)
    if (bytes.starts_with(signature))
      throw InputError({}, formatted("this file is {}, not plain text", kind), std::string(hint));
}

void refuse_binary(std::string_view text) {
  if (const std::size_t null = text.find('\0'); null != std::string_view::npos)
    throw InputError({}, formatted("this is a binary file, not text: line {} has a null byte",
                                   std::ranges::count(text.substr(0, null), '\n') + 1));
}

bool steers_terminal(char32_t code) {
  const bool control = code < ' ' || (code >= 0x7F && code < 0xA0);
  const bool direction = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  return control || direction;
}

}  // namespace

std::string plain_text(std::string bytes, std::vector<SavedCharacter>* saved) {
  refuse_documents(bytes);
  if (std::ranges::all_of(bytes, [](char byte) { return is_ordinary(byte); })) return bytes;
  const auto form = std::ranges::find_if(wide_forms, [&](const WideForm& wide) { return wide.fits(bytes); });
  if (form != wide_forms.end()) bytes = form->to_utf8(bytes);
  refuse_binary(bytes);
  return normalised(bytes, saved);
}

void append_utf8(std::string& text, char32_t code) {
  if (!tao::pegtl::unescape::utf8_append_utf32(text, code)) text += "\uFFFD";
}

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const std::optional<char32_t> code = take_utf8(text);
    if (!code) {
      shown += formatted("\\x{:02x}", static_cast<unsigned>(byte_value(text.front())));
      text.remove_prefix(1);
    } else if (!steers_terminal(*code)) {
      append_utf8(shown, *code);
    } else {
      const auto number = static_cast<unsigned>(*code);
      shown += number < 0x80 ? formatted("\\x{:02x}", number) : formatted("\\u{:04x}", number);
    }
  }
  return shown;
}

std::size_t characters_in(std::string_view text) {
  return text.size() - std::ranges::count_if(text, [](char byte) { return continues_character(byte); });
}

std::string_view first_characters(std::string_view text, std::size_t count) {
  for (std::size_t end = 0; end < text.size(); ++end)
    if (!continues_character(text[end]) && count-- == 0) return text.substr(0, end);
  return text;
}

std::string cut_after(std::string_view text, std::size_t count) {
  const std::string_view kept = first_characters(text, count);
  return formatted("{}{}", kept, kept.size() < text.size() ? "..." : "");
}

std::string cut_before(std::string_view text, std::size_t count) {
  const std::size_t length = characters_in(text);
  if (length <= count) return std::string(text);
  return formatted("...{}", text.substr(first_characters(text, length - count).size()));
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t width = 48;
  std::string shown;
  for (const char c : text) {
    if (shown.size() >= width && !continues_character(c)) return shown + "...";
    const bool blank = c == ' ' || c == '\t' || c == '\n';
    if (!blank)
      shown += c;
    else if (!shown.empty() && shown.back() != ' ')
      shown += ' ';
  }
  return shown;
}

}  // namespace sate
