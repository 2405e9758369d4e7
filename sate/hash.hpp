// Flat hash tables keyed by small ids. Unlike the standard ones, an insertion invalidates references.
#pragma once

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include <cstdint>

namespace sate {

constexpr std::uint64_t scrambled(std::uint64_t bits) {
  bits = (bits ^ (bits >> 32U)) * 0xd6e8feb86659fd93ULL;
  return bits ^ (bits >> 32U);
}

// One key for two 32-bit ids.
template <class First, class Second>
constexpr std::uint64_t key_of(First first, Second second) {
  return std::uint64_t{static_cast<std::uint32_t>(first)} << 32U | static_cast<std::uint32_t>(second);
}

struct IdHash {
  template <class Id>
  std::size_t operator()(Id id) const {
    return static_cast<std::size_t>(scrambled(static_cast<std::uint64_t>(id)));
  }
};

template <class Id, class Value>
using IdMap = tsl::robin_map<Id, Value, IdHash>;

template <class Id>
using IdSet = tsl::robin_set<Id, IdHash>;

}  // namespace sate
