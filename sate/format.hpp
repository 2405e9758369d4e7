// fmt::format behind fmt's light header: the formatting code is compiled once, in format.cpp.
#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <string>
#include <string_view>

namespace sate {

std::string format_arguments(fmt::string_view pattern, fmt::format_args arguments);

template <class... Arguments>
std::string formatted(fmt::format_string<const Arguments&...> pattern, const Arguments&... arguments) {
#if FMT_VERSION >= 100000  // get() came with version 10, and the conversion was deprecated later
  return format_arguments(pattern.get(), fmt::make_format_args(arguments...));
#else
  return format_arguments(pattern, fmt::make_format_args(arguments...));
#endif
}

// "1 goal", "2 goals".
inline std::string counted(std::uint64_t count, std::string_view noun) {
  return formatted("{} {}{}", count, noun, count == 1 ? "" : "s");
}

// The texts that `show` gives for the items, with `separator` between them.
template <class Text = std::string, class Range, class Show>
Text joined(const Range& items, std::string_view separator, Show show) {
  Text text;
  bool first = true;
  for (const auto& item : items) {
    if (!first) text += separator;
    first = false;
    text += show(item);
  }
  return text;
}

template <class Range>
std::string joined(const Range& texts, std::string_view separator) {
  return joined(texts, separator, [](std::string_view text) { return text; });
}

// "a", "a and b", "a, b and c".
template <class Range>
std::string in_words(const Range& texts) {
  std::size_t left = std::size(texts);
  return joined(texts, "", [&](std::string_view text) {
    --left;
    return formatted("{}{}", text, left == 0 ? "" : left == 1 ? " and " : ", ");
  });
}

}  // namespace sate
