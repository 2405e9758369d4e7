// What is left of a Task after the reductions that Options allow, and what they have proved about it.
#pragma once

#include <optional>

#include "sate/options.hpp"
#include "sate/transform/planning/invariants.hpp"

namespace sate::planning {

struct ReducedTask {
  const Task& task;
  Literals initial;  // by fluent
  std::vector<Operator> operators;
  std::vector<bool> possible;  // by literal: false if no reachable state has it
  Invariants invariants;
  std::vector<Literals> groups;  // the mutex groups in use

  bool varies(Fluent fluent) const {
    return possible[index(literal_of(fluent))] && possible[index(~literal_of(fluent))];
  }
  // False if `possible` and the invariants rule it out.
  bool may_hold(const Condition& condition) const;
  // A shortest plan visits no state twice, so it is no longer than this. Empty if that is too large to
  // matter.
  std::optional<unsigned> longest_plan() const;
};

ReducedTask reduce(const Task& task, const Options& options, const Budget& budget);

// The task's mutex groups without constants, whether or not they are in use.
std::vector<Literals> mutex_groups_of(const ReducedTask& reduced);

}  // namespace sate::planning
