#include "engine/steps/cost.hpp"

#include <numeric>

#include "sate/lists.hpp"

namespace sate::steps {

std::uint64_t SearchCost::clause_count() const {
  return std::accumulate(clauses.begin(), clauses.end(), std::uint64_t{0});
}

void SearchCost::include(const SearchCost& other) {
  if (other.horizon > horizon) {
    horizon = other.horizon;
    variables = other.variables;
    clauses = other.clauses;
  }
  if (other.queries > 0 && solvers.find(other.solvers) == std::string::npos)
    solvers += (solvers.empty() ? "" : ", ") + other.solvers;
  queries += other.queries;
  encoding_seconds += other.encoding_seconds;
  solving_seconds += other.solving_seconds;
  append_all(points, other.points);
}

void SearchCost::report(std::vector<Statistic>& statistics) const {
  if (horizon) statistics.push_back({"encoding", "horizon", std::uint64_t{*horizon}});
  if (!solvers.empty()) statistics.push_back({"solving", "solver", solvers});
  statistics.insert(statistics.end(), {{"encoding", "variables", variables},
                                       {"encoding", "clauses", clause_count()},
                                       {"encoding", "encoding_seconds", encoding_seconds},
                                       {"solving", Statistic::queries, queries},
                                       {"solving", "solving_seconds", solving_seconds}});
}

}  // namespace sate::steps
