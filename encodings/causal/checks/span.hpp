// Vectors over GF(2), and the space that some of them span.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

namespace sate::causal {

using Columns = std::vector<std::uint32_t>;  // the positions of a vector's ones

class Span {
 public:
  using Bits = std::vector<std::uint64_t>;

  explicit Span(std::size_t columns)
      : words_(columns / 64 + 1), rows_(columns * words_), is_pivot_(columns) {}

  // What is left of a vector modulo the space. Two vectors differ by one of the space exactly if they leave
  // the same remainder.
  void reduce(const Columns& vector, Bits& remainder) const {
    remainder.assign(words_, 0);
    for (const std::uint32_t column : vector) {
      if (is_pivot_[column])
        add_to(remainder.data(), &rows_[column * words_]);
      else
        remainder[column / 64] ^= bit(column);
    }
  }

  // Adds the vector that has this remainder.
  void extend(const Bits& remainder) {
    for (std::size_t word = 0; word < words_; ++word) {
      if (remainder[word] == 0) continue;
      const auto pivot = static_cast<std::uint32_t>(64 * word + std::countr_zero(remainder[word]));
      is_pivot_[pivot] = true;
      rows_[pivot * words_ + word] = bit(pivot);
      pivots_.push_back(pivot);
      for (const std::uint32_t row : pivots_)
        if ((rows_[row * words_ + word] & bit(pivot)) != 0) add_to(&rows_[row * words_], remainder.data());
      return;
    }
  }

  static bool is_zero(const Bits& bits) {
    std::uint64_t any = 0;
    for (const std::uint64_t word : bits) any |= word;
    return any == 0;
  }

 private:
  static std::uint64_t bit(std::uint32_t column) { return std::uint64_t{1} << (column % 64); }
  void add_to(std::uint64_t* target, const std::uint64_t* summand) const {
    for (std::size_t word = 0; word < words_; ++word) target[word] ^= summand[word];
  }

  std::size_t words_;
  Bits rows_;  // for each pivot, the remainder of its unit vector
  std::vector<bool> is_pivot_;
  Columns pivots_;
};

}  // namespace sate::causal
