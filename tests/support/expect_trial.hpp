// How a test judges the runs on a random model: each must end within the counted limit, and without a fault.
#pragma once

#include "tests/support/catch.hpp"
#include "tests/support/trial.hpp"

namespace sate {

// A run that is known not to end within the limit. A test that lists it leaves it out.
struct HardRun {
  unsigned seed = 0;
  std::string name;  // as the fault gives it
  std::string_view reason;
};

inline Trial trial_of(unsigned seed, const std::vector<HardRun>& hard_runs) {
  Trial trial;
  for (const HardRun& run : hard_runs)
    if (run.seed == seed) trial.left_out.push_back(run.name);
  return trial;
}

inline void expect_no_faults(const Trial& trial) {
  INFO(described(trial.faults));
  CHECK(trial.faults.empty());
}

}  // namespace sate
