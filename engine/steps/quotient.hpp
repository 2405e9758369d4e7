// A smaller task in which fluents that have the same future are one.
//
// An intruder can fill a field that its receiver cannot open in hundreds of ways, and each multiplies the
// states and messages that follow. Two fluents are merged if one can stand in for the other in every action,
// with the other preconditions unchanged and merged effects: the coarsest such partition, which is found by
// partition refinement as for a bisimulation.
// Then an action is dropped if another has its effects and needs less.
//
// Every run has an image here if a merged fluent may hold several times over, which the relaxed abstraction
// allows; so a refutation carries over. A plan carries over through lift().
#pragma once

#include <optional>
#include <vector>

#include "sate/budget.hpp"
#include "sate/task.hpp"

namespace sate::steps {

class Quotient {
 public:
  Quotient(const Task& original, const Budget& budget);

  // It is never shown, so its fluents and actions have no names.
  const Task& task() const { return task_; }
  // Actions of the original task that do what `plan` does.
  std::optional<std::vector<ActionId>> lift(const std::vector<ActionId>& plan) const;

 private:
  const Task& original_;
  Task task_;
  std::vector<std::vector<ActionId>> members_;  // the original actions behind each action
};

}  // namespace sate::steps
