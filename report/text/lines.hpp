// Text for a terminal, built line by line. Every piece passes through printable(), so nothing from a user's
// file can steer the terminal; the only escape codes are our own colours.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace sate {

enum class Ink : std::uint8_t { plain, strong, faint, good, bad, caution };

struct Span {
  Span(std::string words, Ink colour = Ink::plain) : text(std::move(words)), ink(colour) {}
  Span(std::string_view words, Ink colour = Ink::plain) : text(words), ink(colour) {}
  Span(const char* words, Ink colour = Ink::plain) : text(words), ink(colour) {}

  std::string text;
  Ink ink;
};

using Row = std::vector<Span>;

class Lines {
 public:
  // Longer lines are broken.
  explicit Lines(bool colour, std::size_t width = SIZE_MAX) : colour_(colour), width_(width) {}

  std::size_t width() const { return width_; }
  std::size_t count() const { return count_; }

  void add(const Row& spans);
  // For text that is to be pasted.
  void unbroken(const Row& spans);
  // If the body has to be broken, its lines start under each other.
  void hanging(Row head, const Row& body);
  // An empty line, unless it would be the first or follow another.
  void gap();
  // `layout` has a letter for each column: l aligns it left, r right.
  void table(const std::vector<Row>& rows, std::string_view layout, std::string_view indent = {});

  std::string take() { return std::exchange(text_, {}); }

 private:
  void wrap(Row spans, std::size_t indent);
  void write(std::string_view shown, Ink ink);
  void end_line();

  bool colour_;
  std::size_t width_;
  std::size_t count_ = 0;
  std::string text_;
};

// printable(), except that each `kept`, a tab or a line end, stays.
std::string printable_keeping(char kept, std::string_view text);

// The columns that `text` takes once it is printable.
std::size_t width_of(std::string_view text);

}  // namespace sate
