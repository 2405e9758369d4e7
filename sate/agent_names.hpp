// Names for the honest agents that no model names, because the intruder chooses them.
#pragma once

#include <set>
#include <string>
#include <string_view>

namespace sate {

// `preferred` unless it is empty or taken, and otherwise the first of a, b, c, ..., a2, b2, ... that is free.
inline std::string free_agent_name(std::string_view preferred, const std::set<std::string>& taken) {
  constexpr std::string_view letters = "abcdefgh";
  std::string name(preferred);
  for (std::size_t count = 0; name.empty() || taken.contains(name); ++count) {
    name = letters[count % letters.size()];
    if (count >= letters.size()) name += std::to_string(count / letters.size() + 1);
  }
  return name;
}

}  // namespace sate
