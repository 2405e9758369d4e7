// What stops an instance at one transition: a value of the wrong type, a test, the message that it waits for,
// or a peer that is stuck itself.
#pragma once

#include "engine/diagnosis/wording.hpp"

namespace sate::causal {

struct Blame {
  // A variable or a constant, in the role that mentions it.
  struct Name {
    std::size_t role = 0;
    std::string name;
  };

  DeadTransition report;
  std::string hint;                   // ends the reason, unless a warning of the reader has better
  const Situation* peer = nullptr;    // it waits for this one, which is stuck too
  std::string other_values;           // the difference, should it turn out that the peer is not at fault
  const Situation* sender = nullptr;  // of a message that does not fit
  std::vector<Name> names;            // that have a part in the failure, the likeliest first
};

Blame blame_at(CheckContext& context, const Situations& situations, const Situation& stuck);

// The same for a transition whose turn it never is.
Blame blame_on_state(CheckContext& context, const Situations& situations, std::size_t role,
                     std::size_t transition);

}  // namespace sate::causal
