// Finds the name that a misspelt one was meant to be.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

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

// The name that `wrong` is most likely a slip for, or nothing. Case counts least.
std::string nearest_name(std::string_view wrong, const std::vector<std::string_view>& names);
// "did you mean 'Na'?", or `otherwise` if no name is near.
std::string did_you_mean(std::string_view wrong, const std::vector<std::string_view>& names,
                         std::string otherwise = {});

}  // namespace sate
