// The goals of an AnB file: the queries, and the events of the roles that those speak of.
#pragma once

#include <vector>

#include "frontend/anb/memory.hpp"
#include "frontend/anb/narration.hpp"

namespace sate::anb {

// A step of a role, once it has received its message and made the next.
struct Moment {
  TermId role = no_term;
  Memory& memory;
  Transition& transition;
  bool is_last = false;
};

class GoalWriter {
 public:
  // Gives the protocol its goals.
  GoalWriter(ProtocolDraft& draft, const Narration& narration);

  // To be called for every step, in the order of the narration.
  void add_events(const Moment& moment);

 private:
  void add_transmission_events(const Moment& moment, std::size_t goal, TermId value);
  void add_challenges(const Moment& moment, std::size_t goal, TermId value);
  void claim_secret(const Moment& moment, std::size_t goal, TermId value, TermId evidence);
  TermId view_of(const Peer& peer, const Moment& moment);
  void report_unknown(const Moment& moment, const Requirement& goal);

  ProtocolDraft& draft_;
  Terms& terms_ = draft_.terms;
  const Narration& narration_;
  std::vector<bool> has_been_offered_;  // by goal: the sender of a transmission has had its message
};

// The constant that stands for the intruder's guess.
inline TermId guess(ProtocolDraft& draft) { return draft.reserved("guessPW"); }

}  // namespace sate::anb
