// What an instance holds when it comes to each of its transitions, in the role's own variables. An instance
// is followed through the honest run, and from there on through every transition whose turn it is, whether or
// not that can fire. What it would receive on the way stays unknown.
#pragma once

#include <deque>

#include "engine/causal/honest.hpp"

namespace sate::causal {

struct Situation {
  std::size_t instance = 0;
  std::size_t role = 0;
  std::size_t number = 0;  // of the transition in its role
  const Transition* transition = nullptr;
  TermId state = no_term;  // before the transition
  // For each variable of the transition. An unknown value is a variable that no other situation brings in.
  Substitution values;
  const Situation* previous = nullptr;  // on the way here
  bool is_in_honest_run = false;
  bool is_dead = false;

  // The first on the way here, or this one, that is dead; or else that the honest run lacks. Null if none is.
  const Situation* blocker() const;
};

class Situations {
 public:
  Situations(CheckContext& context, const Coverage& coverage, const HonestRun& honest);

  const std::deque<Situation>& all() const { return all_; }
  // The one that is nearest to the honest run, or null if it is never the transition's turn.
  const Situation* of(std::size_t role, std::size_t transition) const;
  // The states that the role's instances may be in.
  TermList states_of(std::size_t role) const;
  TermId value(const Situation& situation, TermId pattern) const;

 private:
  void follow_honest_run(std::size_t instance, const Run& run);
  void explore(std::size_t instance, bool passes_dead);
  Situation& add(std::size_t instance, std::size_t number, TermId state, const Situation* previous);
  void add_unknown_values(Situation& situation);
  TermId state_after(const Situation* situation, std::size_t instance) const;

  CheckContext& context_;
  const Protocol& protocol_ = context_.protocol;
  Terms& terms_ = context_.protocol.terms;
  const Coverage& coverage_;
  std::vector<std::size_t> instances_;
  std::deque<Situation> all_;
};

}  // namespace sate::causal
