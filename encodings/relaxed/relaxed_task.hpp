// A ground task under the delete relaxation, in which a fluent that was once added holds for ever (Bonet and
// Geffner, "Planning as heuristic search", 2001). What cannot be reached that way cannot be reached at all.
//
// Deletions count only for tokens. A token is a mutex group of the task, such as the states of one role
// instance: at most one of its fluents holds, and an action that consumes one and adds another moves it. An
// initial fluent that nothing adds is a token with a single state.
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
  // Whether this is a state that its token cannot come back to.
  bool holds_once(Fluent fluent) const { return once_[index(fluent)]; }
  // Whether the action consumes such a state.
  bool fires_once(ActionId id) const;

  using Achievers = std::vector<ActionId>;
  struct Exploration {
    Achievers achievers;  // for each fluent, the first action to add it; or `initially`, or `never`
    unsigned depth = 0;   // how many rounds it takes, with all actions at once, until nothing new comes about
  };
  // Applies the `allowed` actions in breadth-first order. The `blocked` fluents are never added.
  Exploration explore(const std::vector<bool>& allowed, std::span<const Fluent> blocked = {}) const;

  // For each token, the states that it holds once, grouped into levels by the longest path to them. A run
  // visits at most one state of a level, and the levels in their order.
  using Levels = std::vector<std::vector<Fluent>>;
  const std::vector<Levels>& tokens() const { return tokens_; }
  // The most moves that all tokens together can make, if each visits no state twice.
  unsigned token_moves() const { return token_moves_; }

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
  std::vector<Levels> tokens_;
  unsigned token_moves_ = 0;
};

}  // namespace sate::relaxed
