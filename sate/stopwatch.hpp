#pragma once

#include "sate/budget.hpp"

namespace sate {

// Adds the time until it is destroyed to a total, also when a limit ends the work.
class Stopwatch {
 public:
  Stopwatch(double& total, const Budget& clock) : total_(total), clock_(clock) {}
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;
  ~Stopwatch() { total_ += clock_.elapsed_seconds() - start_; }

 private:
  double& total_;
  const Budget& clock_;
  double start_ = clock_.elapsed_seconds();
};

}  // namespace sate
