// What in a model has been seen to happen, and what has been ruled out: the transitions, and the events that
// each goal speaks of.
//
// If the source has statements of its own, the question is only whether each of its milestones can run. A
// transition then counts as happening once all its milestones have been seen, in whichever transitions.
#pragma once

#include "engine/causal/search.hpp"
#include "sate/replay/protocol/source.hpp"

namespace sate::causal {

enum class Seen : std::uint8_t { unknown, happens, never_happens };

struct Coverage {
  explicit Coverage(const Protocol& protocol);

  void note(const CheckContext& context, const ScopeSearch& search, const Solution& solution);
  bool has_dead() const;
  bool is_settled(const CheckContext& context) const;

  std::vector<std::vector<Seen>> transitions;  // by role
  std::vector<Seen> goals;
  std::vector<std::string> caveats;  // of the searches that have ruled something out

 private:
  void note_milestones(const std::vector<Milestone>& milestones);

  std::vector<bool> has_run_;  // by milestone
};

}  // namespace sate::causal
