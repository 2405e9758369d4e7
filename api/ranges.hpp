// The values that the numbers among the options may take. The command line and the library both go by these.
#pragma once

#include <cstddef>
#include <string>

#include "frontend/limits.hpp"
#include "sate/options.hpp"
#include "sate/stop.hpp"

namespace sate {

struct WholeRange {
  std::size_t least;
  std::size_t most;

  bool has(std::size_t number) const { return least <= number && number <= most; }
  std::string in_words() const { return formatted("a whole number from {} to {}", least, most); }
};

// Both ends are excluded.
struct RealRange {
  double above;
  double below;
  const char* words;

  bool has(double number) const { return above < number && number < below; }
  std::string in_words() const { return words; }
};

namespace range {

inline constexpr WholeRange sessions{1, limits::role_instances};
inline constexpr WholeRange runs{1, limits::runs};
inline constexpr WholeRange loops{1, 1000};
inline constexpr WholeRange steps{0, 1'000'000};
inline constexpr WholeRange term_depth{0, limits::nesting};
inline constexpr WholeRange stride{1, steps.most};
inline constexpr WholeRange jobs{1, 1024};
inline constexpr WholeRange horizons = jobs;
inline constexpr WholeRange megabytes{1, 1'000'000'000};
inline constexpr RealRange gamma{0, 1, "a number between 0 and 1"};
inline constexpr RealRange seconds{0, 1e9, "a number of seconds above 0"};

}  // namespace range

// Each throws InputError, with an error for each value outside its range.
void refuse_out_of_range(const Options& options);
// A limit of 0 is none, and so in effect is one above its range. Only a negative time or NaN is refused.
void refuse_out_of_range(const Limits& limits);

}  // namespace sate
