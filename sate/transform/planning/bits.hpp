// A set of small numbers, with the word-wise operations that std::vector<bool> lacks.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

namespace sate::planning {

class Bits {
 public:
  static constexpr std::size_t none = ~std::size_t{0};

  Bits() = default;
  explicit Bits(std::size_t capacity) : words_((capacity + word_bits - 1) / word_bits) {}

  bool has(std::size_t bit) const { return (words_[bit / word_bits] & mask(bit)) != 0; }
  void insert(std::size_t bit) { words_[bit / word_bits] |= mask(bit); }
  void erase(std::size_t bit) { words_[bit / word_bits] &= ~mask(bit); }

  void intersect(const Bits& other) {
    for (std::size_t word = 0; word < words_.size(); ++word) words_[word] &= other.words_[word];
  }
  void subtract(const Bits& other) {
    for (std::size_t word = 0; word < words_.size(); ++word) words_[word] &= ~other.words_[word];
  }

  std::size_t first() const {
    for (std::size_t word = 0; word < words_.size(); ++word)
      if (words_[word] != 0) return word * word_bits + std::countr_zero(words_[word]);
    return none;
  }

  // Visits the members that `other` lacks. `visit` may insert them there.
  template <class Visit>
  void each_not_in(const Bits& other, Visit visit) const {
    for (std::size_t word = 0; word < words_.size(); ++word)
      for (std::uint64_t rest = words_[word] & ~other.words_[word]; rest != 0; rest &= rest - 1)
        visit(word * word_bits + std::countr_zero(rest));
  }

 private:
  static constexpr std::size_t word_bits = 64;
  static constexpr std::uint64_t mask(std::size_t bit) { return std::uint64_t{1} << bit % word_bits; }

  std::vector<std::uint64_t> words_;
};

}  // namespace sate::planning
