#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sate/result.hpp"

namespace sate::testing {

// Its value as text, or "none".
inline std::string statistic_of(const std::vector<Statistic>& statistics, std::string_view name) {
  for (const Statistic& statistic : statistics) {
    if (statistic.name != name) continue;
    const auto* count = std::get_if<std::uint64_t>(&statistic.value);
    return count != nullptr ? std::to_string(*count) : std::get<std::string>(statistic.value);
  }
  return "none";
}

}  // namespace sate::testing
