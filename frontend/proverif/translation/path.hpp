// One way through a role, up to some point, and how it falls into steps (steps.hpp).
#pragma once

#include <optional>
#include <vector>

#include "frontend/proverif/translation/steps.hpp"

namespace sate::proverif {

class Path {
 public:
  // The path adds its finished steps to `role`.
  Path(RoleTree& role, Splitter& splitter, unsigned phase) : role_(&role), splitter_(&splitter) {
    step.transition.phase = phase;
  }

  const Assumptions& assumptions() const { return assumptions_; }
  TermId resolved(TermId term) const { return splitter_->resolved(assumptions_, term); }

  // A path for each case, with the value of that case. The cases must add to this path's assumptions.
  std::vector<std::pair<Path, TermId>> split(std::vector<Case> cases) &&;
  // Ends the step if it has had an effect, so that what follows may be put off, or may never happen.
  void pause();
  // Also ends it if it has released a sender, who may be the one to send what is waited for.
  void prepare_to_wait();
  void end_step();
  // The guard of a step that may still wait for something.
  Guard& guard();
  void enter_phase(unsigned phase);
  // The process ends here, or cannot go on.
  void finish() &&;

  StepDraft step;           // the one that is not finished
  bool is_inexact = false;  // some values that fit its assumptions do not take it

 private:
  bool has_event_deed() const;

  RoleTree* role_;
  Splitter* splitter_;
  Assumptions assumptions_;
  std::size_t values_before_ = 0;  // of the assumptions, those that earlier steps have tested
  std::size_t differences_before_ = 0;
};

}  // namespace sate::proverif
