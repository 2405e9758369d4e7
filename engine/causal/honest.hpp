// The run that the protocol's author had in mind: honest agents, and a network that only delivers.
#pragma once

#include "engine/causal/coverage.hpp"

namespace sate::causal {

class HonestRun {
 public:
  // Finds a run of one session in which as many transitions fire as can, and notes them in `coverage`.
  HonestRun(CheckContext& context, const std::vector<InstanceClass>& classes, Coverage& coverage,
            Effort effort);

  const CausalSearch& search() const { return *search_; }
  Run run() const { return search_->run_of(solution_); }
  // The roles that can finish, but not over a network that only delivers.
  std::vector<std::size_t> roles_needing_intruder(const Coverage& coverage);

 private:
  CheckContext& context_;
  const std::vector<InstanceClass>& classes_;
  Effort effort_;  // for each question
  std::unique_ptr<CausalSearch> search_;
  Solution solution_;
};

}  // namespace sate::causal
