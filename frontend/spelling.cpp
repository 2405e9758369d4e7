#include "frontend/spelling.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <span>

#include "frontend/characters.hpp"

namespace sate {
namespace {

constexpr std::size_t longest_word = 100;
constexpr std::size_t candidate_limit = 2'000;  // names compared with a misspelt one

bool same_letter(char left, char right) {
  return std::tolower(static_cast<unsigned char>(left)) == std::tolower(static_cast<unsigned char>(right));
}

// The fewest letters inserted, deleted, replaced or swapped with a neighbour.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  std::vector<std::size_t> two_above = row;
  for (std::size_t i = 1; i <= from.size(); ++i) {
    two_above.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= to.size(); ++j) {
      row[j] = std::min(
          {above[j] + 1, row[j - 1] + 1, above[j - 1] + (same_letter(from[i - 1], to[j - 1]) ? 0 : 1)});
      if (i > 1 && j > 1 && same_letter(from[i - 1], to[j - 2]) && same_letter(from[i - 2], to[j - 1]))
        row[j] = std::min(row[j], two_above[j - 2] + 1);
    }
  }
  return row.back();
}

}  // namespace

Speller::Speller(std::string_view word) : word_(word), too_far_(word.size() / 3 + 1) {}

void Speller::consider(std::string_view name) {
  if (std::max(word_.size(), name.size()) > longest_word) return;
  if (const std::size_t distance = edit_distance(word_, name); distance < too_far_) {
    too_far_ = distance;
    nearest_ = name;
    has_rival_ = false;
  } else if (distance == too_far_ && name != nearest_) {
    has_rival_ = true;
  }
}

Hint Speller::suggestion() const {
  if (nearest_.empty() || word_.empty()) return {};
  // NB2 may well be meant as a further name beside NB.
  const bool is_numbered = is_digit(word_.back()) || is_digit(nearest_.back());
  return {formatted("did you mean '{}'?", nearest_),
          has_rival_ || is_numbered ? Mend{} : Mend{word_, nearest_}};
}

Hint did_you_mean(std::string_view wrong, const std::vector<std::string_view>& names, Hint otherwise) {
  Speller speller(wrong);
  for (const std::string_view name : std::span(names).first(std::min(names.size(), candidate_limit)))
    if (name != wrong) speller.consider(name);
  return speller.nearest().empty() ? std::move(otherwise) : speller.suggestion();
}

}  // namespace sate
