// The rules of control flow. An event needs one of its edges, an edge needs its instance to have come to
// where it starts, and an instance leaves each location by one edge only, unless that is a fork. So when the
// search adds Bob's third step to a run, his second and his first follow from these rules.
#pragma once

#include "engine/backward/repairs.hpp"
#include "symbolic/unrolling/fact_index.hpp"

namespace sate::backward {

class ControlRules {
 public:
  explicit ControlRules(PartialRun& run);

  Status examine(const Entry& flaw, Repairs& repairs);
  Status examine(const Arrival& flaw, Repairs& repairs);

  // The ways to have the event before `end`.
  void add_ways_to(EventId id, Point end, Repairs& repairs);
  // Adds the event to the run, with a flaw for each part of its guard.
  void include(EventId id);
  // Whether a repair may include the event.
  bool may_join(EventId id);
  bool has_started(std::uint32_t instance) const;
  // Whether an equal instance is to start before this one, and so stands for it.
  bool waits_its_turn(std::uint32_t instance) const;
  // Whether this is the addition of `subject` that a query about it was made for.
  bool is_original(Effect addition, TermId subject) const {
    return addition.term == subject && (addition.event == nothing || scenario_.is_original(addition.event));
  }

  FactIndex facts;
  std::size_t most_instances = SIZE_MAX;
  bool has_used_symmetry = false;  // may_join() has refused an instance because an equal one stands for it

 private:
  // A turn of a loop after a fork counts as an instance of its own, with a number that no real one has.
  struct FreeTurn {
    std::uint32_t instance = 0;
    LocationId fork = 0;
  };

  void find_free_turns();
  bool is_full_for(std::uint32_t instance);
  bool may_start(std::uint32_t instance);
  void start(std::uint32_t instance);
  void add_guard(EventId id);
  bool is_blocked(EdgeId id);
  void take(EdgeId id);

  PartialRun& run_;
  const Scenario& scenario_ = run_.scenario;
  IdMap<std::uint32_t, std::uint32_t> previous_copy_;  // by instance: the equal one that starts before it
  IdMap<EventId, FreeTurn> free_turns_;
};

}  // namespace sate::backward
