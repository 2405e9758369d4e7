#include "frontend/text.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "frontend/characters.hpp"
#include "sate/diagnostic.hpp"
#include "sate/format.hpp"

namespace sate {
namespace {

char32_t byte_value(char byte) { return static_cast<unsigned char>(byte); }
bool is_character(char32_t code) { return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF); }

void append_utf8(std::string& text, char32_t code) {
  const unsigned tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr std::array<char32_t, 4> lead{0x00, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(lead[tail] | (code >> (6 * tail)));
  for (unsigned left = tail; left-- > 0;) text += static_cast<char>(0x80U | ((code >> (6 * left)) & 0x3FU));
}

// Removes the first character from `bytes`, unless they do not start with well-formed UTF-8.
std::optional<char32_t> take_utf8(std::string_view& bytes) {
  char32_t code = byte_value(bytes.front());
  if (continues_character(bytes.front()) || code > 0xF4) return std::nullopt;
  const unsigned tail = code < 0x80 ? 0 : code < 0xE0 ? 1 : code < 0xF0 ? 2 : 3;
  if (bytes.size() <= tail) return std::nullopt;
  if (tail > 0) code &= 0x3FU >> tail;
  for (const char byte : bytes.substr(1, tail)) {
    if (!continues_character(byte)) return std::nullopt;
    code = (code << 6U) | (byte_value(byte) & 0x3FU);
  }
  constexpr std::array<char32_t, 4> least{0, 0x80, 0x800, 0x10000};
  if (code < least[tail] || !is_character(code)) return std::nullopt;
  bytes.remove_prefix(tail + 1);
  return code;
}

char32_t take_windows_1252(std::string_view& bytes) {
  constexpr std::u32string_view beyond_latin_1 = U"€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";
  const char32_t code = byte_value(bytes.front());
  bytes.remove_prefix(1);
  return code >= 0x80 && code < 0xA0 ? beyond_latin_1[code - 0x80] : code;
}

// UTF-16 or UTF-32.
struct WideForm {
  std::size_t width;
  bool big_endian;

  char32_t unit(std::string_view bytes, std::size_t index) const {
    char32_t value = 0;
    for (std::size_t k = 0; k < width; ++k)
      value = (value << 8U) | byte_value(bytes[index * width + (big_endian ? k : width - 1 - k)]);
    return value;
  }

  // The file starts with this form's byte-order mark, or in this form much of its start is ASCII.
  bool fits(std::string_view bytes) const {
    const std::size_t units = std::min<std::size_t>(bytes.size() / width, 4096);
    if (units == 0) return false;
    std::size_t ascii = 0;
    for (std::size_t k = 0; k < units; ++k) ascii += unit(bytes, k) >= '\t' && unit(bytes, k) < 0x7F ? 1 : 0;
    return unit(bytes, 0) == 0xFEFF || 3 * ascii > units;
  }

  std::string to_utf8(std::string_view bytes) const {
    if (bytes.size() % width != 0)
      throw InputError({}, formatted("this UTF-{} file ends in the middle of a character", 8 * width),
                       "save it again as UTF-8");
    std::string text;
    const std::size_t units = bytes.size() / width;
    for (std::size_t k = 0; k < units; ++k) {
      char32_t code = unit(bytes, k);
      if (code >> 10U == 0x36 && k + 1 < units && unit(bytes, k + 1) >> 10U == 0x37)
        code = 0x10000 + ((code & 0x3FFU) << 10U) + (unit(bytes, ++k) & 0x3FFU);
      append_utf8(text, is_character(code) ? code : U'\uFFFD');
    }
    return text;
  }
};

constexpr std::array<WideForm, 4> wide_forms{{{4, false}, {4, true}, {2, false}, {2, true}}};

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

std::string normalised(std::string_view bytes, std::vector<Alteration>* alterations) {
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);  // the byte-order mark
  if (bytes.ends_with('\x1A')) bytes.remove_suffix(1);            // the end-of-file mark of DOS
  std::string text;
  text.reserve(bytes.size() + 1);
  bool line_is_altered = false;
  while (!bytes.empty()) {
    if (line_is_altered && text.size() > alterations->back().offset && text.ends_with('\n'))
      line_is_altered = false;
    if (is_ordinary(bytes.front())) {
      text += bytes.front();
      if (line_is_altered) alterations->back().saved += bytes.front();
      bytes.remove_prefix(1);
    } else if (bytes.front() == '\r') {
      text += '\n';
      take_line_end(bytes);
    } else {
      const std::optional<char32_t> decoded = take_utf8(bytes);
      const char32_t code = decoded ? *decoded : take_windows_1252(bytes);
      const std::size_t offset = text.size();
      const bool altered = append_plain(text, code) || !decoded;
      if (altered && alterations != nullptr && !std::exchange(line_is_altered, true))
        alterations->push_back({offset, !decoded, {}});
      if (line_is_altered) append_utf8(alterations->back().saved, code);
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

std::string plain_text(std::string bytes, std::vector<Alteration>* alterations) {
  refuse_documents(bytes);
  if (std::ranges::all_of(bytes, [](char byte) { return is_ordinary(byte); })) return bytes;
  const auto form = std::ranges::find_if(wide_forms, [&](const WideForm& wide) { return wide.fits(bytes); });
  if (form != wide_forms.end()) bytes = form->to_utf8(bytes);
  refuse_binary(bytes);
  return normalised(bytes, alterations);
}

std::string with_look_alikes(std::string_view saved, std::size_t begin, std::size_t end) {
  std::string part;
  for (std::string plain; !saved.empty();) {
    const char32_t code = take_utf8(saved).value();
    const std::size_t offset = plain.size();
    append_plain(plain, code);
    if (plain.size() > end) break;
    if (offset >= begin) append_utf8(part, code);
  }
  return part;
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
