// Finds the name that a misspelt one was meant to be.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/wording.hpp"

namespace sate {

class Speller {
 public:
  explicit Speller(std::string_view word);

  void consider(std::string_view name);
  // The first of the closest names, case aside; empty if none is within a slip for every three letters.
  const std::string& nearest() const { return nearest_; }
  // "did you mean 'Na'?", or empty if no name is near. It has a mend unless another name is just as near, or
  // one is numbered.
  Hint suggestion() const;

 private:
  std::string word_;
  std::string nearest_;
  std::size_t too_far_;
  bool has_rival_ = false;
};

// The suggestion among `names`, or `otherwise` if none is near. Case counts least.
Hint did_you_mean(std::string_view wrong, const std::vector<std::string_view>& names, Hint otherwise = {});

}  // namespace sate
