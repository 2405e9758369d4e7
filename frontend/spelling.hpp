// Finds the name that a misspelt one was meant to be.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace sate {

class Speller {
 public:
  explicit Speller(std::string_view word);

  void consider(std::string_view name);
  // The first of the closest names, case aside; empty if none is within a slip for every three letters.
  const std::string& nearest() const { return nearest_; }

 private:
  std::string word_;
  std::string nearest_;
  std::size_t too_far_;
};

}  // namespace sate
