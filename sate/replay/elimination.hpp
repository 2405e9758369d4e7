// Greedy action elimination (Nakhost and Mueller, "Action elimination and plan neighborhood graph search",
// 2010): leave out one step and all that then no longer apply, and keep the rest if it still reaches the
// goal. The passes go from the first step to the last, until one of them removes nothing.
#pragma once

#include <functional>
#include <vector>

namespace sate {

template <class Step, class AnyState>
struct ActionElimination {
  // Executes the step if it applies, and tells whether it did.
  std::function<bool(const Step&, AnyState&)> take;
  std::function<bool(const AnyState&)> is_goal;
  // Whether a trial ends at the first state that satisfies the goal. Otherwise only its last state counts.
  bool stops_at_goal = false;
  // Once this is true, no more trials are made.
  std::function<bool()> gives_up = [] { return false; };

  // `steps` must lead from `start` to the goal.
  void shorten(std::vector<Step>& steps, const AnyState& start) const {
    for (std::size_t length = steps.size() + 1; steps.size() < length;) {
      length = steps.size();
      AnyState state = start;
      for (std::size_t position = 0; position < steps.size() && !gives_up();)
        if (!try_without(steps, position, state)) take(steps[position++], state);
    }
  }

  // `state` is the one before steps[position].
  bool try_without(std::vector<Step>& steps, std::size_t position, AnyState state) const {
    std::vector<Step> rest;
    bool arrived = stops_at_goal && is_goal(state);
    for (std::size_t later = position + 1; later < steps.size() && !arrived; ++later) {
      if (!take(steps[later], state)) continue;
      rest.push_back(steps[later]);
      arrived = stops_at_goal && is_goal(state);
    }
    if (!(stops_at_goal ? arrived : is_goal(state))) return false;
    steps.resize(position);
    steps.insert(steps.end(), rest.begin(), rest.end());
    return true;
  }
};

}  // namespace sate
