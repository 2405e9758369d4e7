// At most one of x1 .. xn. Pairwise:
//
//   ~(xi & xj)   for i < j
//
// In linear size, as Chen's product: the literals stand in a grid, with an auxiliary for each row and column.
//
//   xi -> row(i) & column(i),   at most one row,   at most one column
#include <cmath>

#include "encodings/steps/axioms.hpp"

namespace sate::steps {
namespace {

void add_at_most_one_line(Builder& step, const std::vector<std::vector<Lit>>& lines) {
  std::vector<Lit> used;
  for (const std::vector<Lit>& line : lines) {
    used.push_back(step.auxiliary_for_any(line));
    for (const Lit lit : line) step.add({~lit, used.back()});
  }
  add_at_most_one(step, used, false);
}

}  // namespace

void add_at_most_one(Builder& step, std::span<const Lit> lits, bool pairwise) {
  constexpr std::size_t largest_pairwise = 10;
  const std::size_t count = lits.size();
  const auto size = static_cast<double>(count);
  if (pairwise) step.expect_clauses(size * (size - 1) / 2);
  if (pairwise || count <= largest_pairwise) {
    for (std::size_t one = 0; one < count; ++one)
      for (std::size_t other = 0; other < one; ++other) step.add({~lits[other], ~lits[one]});
    return;
  }
  const auto width = static_cast<std::size_t>(std::ceil(std::sqrt(size)));
  std::vector<std::vector<Lit>> rows((count + width - 1) / width);
  std::vector<std::vector<Lit>> columns(width);
  for (std::size_t cell = 0; cell < count; ++cell) {
    rows[cell / width].push_back(lits[cell]);
    columns[cell % width].push_back(lits[cell]);
  }
  add_at_most_one_line(step, rows);
  add_at_most_one_line(step, columns);
}

}  // namespace sate::steps
