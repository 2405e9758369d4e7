// Searches a scenario backwards, from what is asked for to what it needs, as Athena and Scyther do (Song,
// "Athena: a new efficient automatic checker for security protocol analysis", 1999; Cremers, "Unbounded
// verification, falsification, and characterization of security protocols by pattern refinement", 2008).
//
// The causal formula has to list every value of a variable before it is solved. This search makes values only
// as it needs them, which pays where variables take any message. docs/backward.md describes it.
#pragma once

#include <functional>
#include <memory>

#include "sate/options.hpp"
#include "symbolic/unrolling/scenario.hpp"

namespace sate::backward {

enum class Outcome : std::uint8_t {
  found,
  impossible,
  out_of_effort,
  undecided,  // more effort would not help: the scenario or some partial run is beyond the method
};

struct Finding {
  Outcome outcome = Outcome::out_of_effort;
  symbolic::Solution solution;  // if found
};

class BackwardSearch {
 public:
  using Replays = std::function<bool(const symbolic::Solution&)>;

  // A solution counts only if `replays` accepts it. The scenario must outlive the search.
  BackwardSearch(const symbolic::Scenario& scenario, const symbolic::Theory& theory, const Options& options,
                 Replays replays, const Budget& budget);
  BackwardSearch(const BackwardSearch&) = delete;
  BackwardSearch& operator=(const BackwardSearch&) = delete;
  ~BackwardSearch();

  // The effort is counted in visits to a term. What one call has learnt helps the later ones.
  Finding find(const symbolic::Target& target, std::uint64_t effort);
  std::uint64_t choices() const;

 private:
  struct Setting;
  class Searcher;
  std::unique_ptr<Setting> setting_;
  std::unique_ptr<Searcher> searcher_;
  std::unique_ptr<Searcher> refuter_;  // if the scenario has xor: a search in which sums hide nothing
};

}  // namespace sate::backward
