// What the solvers of one search have established. It is safe to share between threads, and cancels the
// solvers' budget when no goal is left open.
#pragma once

#include <mutex>

#include "engine/steps/horizons.hpp"

namespace sate::steps {

class SearchProgress {
 public:
  struct Open {
    std::vector<std::size_t> goals;
    unsigned from = 0;  // the shortest horizon that is not refuted
  };

  SearchProgress(const StepFormula& formula, const HorizonRequest& request, Budget& budget);

  // No longer horizon is wanted, or needed.
  unsigned last() const { return last_; }
  Open open() const;

  // Both are about all open goals.
  void refute(unsigned horizon);
  void refute_every_horizon();
  void reach(std::size_t goal, Run run);

  void note_cost(const SearchCost& cost);
  void note_limit(const LimitReached& limit);

  HorizonSearch finish() &&;

 private:
  void raise_refuted(std::size_t goal, unsigned horizon);
  void close(std::size_t goal, Reach reach);

  mutable std::mutex mutex_;
  Budget& budget_;
  bool any_goal_;
  unsigned complete_;
  unsigned last_;
  Open open_;
  HorizonSearch search_;
};

}  // namespace sate::steps
