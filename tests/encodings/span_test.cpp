#include "encodings/causal/checks/span.hpp"

#include <random>
#include <set>

#include "tests/support/catch.hpp"

namespace sate::causal {

TEST_CASE("a vector reduces to zero exactly if some of the added ones sum to it") {
  constexpr std::uint32_t used = 8;
  constexpr std::uint32_t spacing = 23;  // so that the columns lie in three words
  std::mt19937 random(GENERATE(range(1U, 20U)));
  const auto columns_of = [](std::uint32_t mask) {
    Columns columns;
    for (std::uint32_t column = 0; column < used; ++column)
      if ((mask >> column & 1U) != 0) columns.push_back(spacing * column);
    return columns;
  };
  Span span(spacing * used);
  Span::Bits remainder;
  std::set<std::uint32_t> sums{0};
  for (int added = 0; added < 5; ++added) {
    const auto vector = static_cast<std::uint32_t>(random() % (1U << used));
    span.reduce(columns_of(vector), remainder);
    span.extend(remainder);
    for (const std::uint32_t sum : std::set(sums)) sums.insert(sum ^ vector);
  }
  std::set<std::uint32_t> vanishing;
  for (std::uint32_t vector = 0; vector < 1U << used; ++vector) {
    span.reduce(columns_of(vector), remainder);
    if (Span::is_zero(remainder)) vanishing.insert(vector);
  }
  CHECK(vanishing == sums);
}

}  // namespace sate::causal
