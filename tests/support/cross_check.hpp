// Checks one HLPSL model in every way that the project can, and lists where the answers differ.
#pragma once

#include <string>
#include <vector>

#include "sate/result.hpp"

namespace sate {

struct CrossCheckEffort {
  std::size_t naive_steps = 3000;
  std::size_t rule_variables = 4;  // the most for which the step encodings are run
  bool every_variant = false;      // otherwise two variants of the causal engine, chosen by the text
  double seconds_each = 0;         // 0: no limit
  std::uint64_t megabytes = 0;
};

struct CrossCheck {
  Result causal;  // with the default options
  std::vector<std::string> faults;
  std::size_t naive_attacks = 0;
  bool naive_finished = false;
  bool compared_with_steps = false;
};

// The options are those of the model's first line (see random_protocol.hpp). Throws InputError if the
// model is refused.
CrossCheck cross_check(const std::string& text, const CrossCheckEffort& effort);

}  // namespace sate
