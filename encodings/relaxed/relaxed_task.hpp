// Who adds, deletes and reads each fluent of a ground task, and what follows when nothing is ever deleted.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "sate/budget.hpp"
#include "sate/task.hpp"

namespace sate::relaxed {

class RelaxedTask {
 public:
  static constexpr ActionId initially{UINT32_MAX - 1};
  static constexpr ActionId never{UINT32_MAX};

  RelaxedTask(const Task& task, const Budget& budget);

  const Task& task() const { return task_; }
  const Action& action(ActionId id) const { return task_.actions[index(id)]; }
  bool is_initial(Fluent fluent) const { return initial_[index(fluent)]; }
  std::span<const ActionId> adders(Fluent fluent) const { return adders_[index(fluent)]; }
  std::span<const ActionId> deleters(Fluent fluent) const { return deleters_[index(fluent)]; }
  // The actions that need the fluent and delete it.
  std::vector<ActionId> consumers(Fluent fluent) const;
  // A state of a token that the token cannot come back to.
  bool holds_once(Fluent fluent) const { return once_[index(fluent)]; }
  bool fires_once(ActionId id) const;

  // For each fluent, the first of the `allowed` actions to add it, in breadth-first order; or `initially`,
  // or `never`. The `blocked` fluents are never added.
  std::vector<ActionId> achievers(const std::vector<bool>& allowed, std::span<const Fluent> blocked) const;

  // For each token, the states that it holds once, by the length of the longest way to them. A run visits
  // at most one state of a stage, and the stages in their order.
  using Stages = std::vector<std::vector<Fluent>>;
  const std::vector<Stages>& tokens() const { return tokens_; }
  // The most moves that all tokens together can make, if each visits no state twice.
  unsigned token_moves() const { return token_moves_; }
  // How many rounds it takes, with all actions at once and nothing deleted, until nothing new comes about.
  unsigned relaxed_depth() const;

 private:
  void follow_token(const std::vector<Fluent>& group);

  const Task& task_;
  const Budget& budget_;
  std::vector<bool> initial_;
  std::vector<bool> once_;
  std::vector<std::vector<ActionId>> adders_;
  std::vector<std::vector<ActionId>> deleters_;
  std::vector<std::vector<ActionId>> readers_;
  std::vector<std::uint32_t> premise_counts_;
  std::vector<Stages> tokens_;
  unsigned token_moves_ = 0;
};

}  // namespace sate::relaxed
