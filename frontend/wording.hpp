// Sentences that the errors of several languages share.
#pragma once

#include <string>
#include <string_view>

#include "sate/format.hpp"

namespace sate {

// Empty if `name` is.
inline std::string suggestion(std::string_view name) {
  return name.empty() ? "" : formatted("did you mean '{}'?", name);
}

inline std::string wrong_argument_count(std::string_view name, std::size_t expected, std::size_t given) {
  return formatted("'{}' takes {}, not {}", name, counted(expected, "argument"), given);
}

}  // namespace sate
