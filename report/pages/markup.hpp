// HTML and SVG in which a user's text cannot become markup. A Markup is made only from a pattern that is
// written in our source, and every string that fills the pattern is escaped:
//
//   markup("<li title='{}'>{}</li>", hint, markup("<b>{}</b>", name))
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "sate/format.hpp"

namespace sate::pages {

class Markup {
 public:
  Markup() = default;
  // For text that is ours alone, such as a style sheet.
  static Markup trusted(std::string text) { return Markup(std::move(text)); }

  Markup& operator+=(const Markup& more) {
    text_ += more.text_;
    return *this;
  }
  bool empty() const { return text_.empty(); }
  const std::string& text() const { return text_; }

 private:
  explicit Markup(std::string text) : text_(std::move(text)) {}

  std::string text_;
};

// Fit for an element or a quoted attribute, in HTML and in XML. Control characters are spelled out, but for
// `kept`.
std::string escaped(std::string_view text, std::optional<char> kept = {});

template <class Value>
using Filling = std::conditional_t<std::is_arithmetic_v<Value>, Value, std::string>;

template <class Value>
Filling<Value> filling(const Value& value) {
  if constexpr (std::is_arithmetic_v<Value>)
    return value;
  else if constexpr (std::is_same_v<Value, Markup>)
    return value.text();
  else
    return escaped(value);
}

template <class... Values>
Markup markup(fmt::format_string<const Filling<Values>&...> pattern, const Values&... values) {
  return Markup::trusted(formatted<Filling<Values>...>(pattern, filling(values)...));
}

// The content of a <pre>. Unlike any other text, it keeps its line ends.
Markup preformatted(std::string_view text);

// An entry of a <dl>; empty if the value is.
Markup detail(std::string_view name, std::string_view value);

// How every page starts, up to its title.
Markup html_opening(const Markup& further_policy);
// A whole HTML file, whose policy forbids it to load anything.
std::string html_document(std::string_view title, const Markup& style, const Markup& body);

}  // namespace sate::pages
