// What a search over horizons has cost.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "encodings/steps/formula.hpp"
#include "sate/comparison.hpp"
#include "sate/result.hpp"

namespace sate::steps {

// The sizes are of the longest unrolling; the rest is summed over the solvers.
struct SearchCost {
  std::optional<unsigned> horizon;
  std::uint64_t variables = 0;
  FamilyCounts clauses{};
  std::string solvers;  // the names of those that ran
  std::uint64_t queries = 0;
  double encoding_seconds = 0;
  double solving_seconds = 0;
  std::vector<HorizonPoint> points;  // the decided queries, timed by the budget's clock

  std::uint64_t clause_count() const;
  void include(const SearchCost& other);
  void report(std::vector<Statistic>& statistics) const;
};

}  // namespace sate::steps
