// Which events of a scenario add and delete the facts of each predicate.
#pragma once

#include <functional>
#include <vector>

#include "symbolic/unrolling/scenario.hpp"

namespace sate::symbolic {

// A fact that an event, or the initial state, adds or deletes; or a message that an event sends.
struct Effect {
  EventId event = nothing;
  TermId term = no_term;
};

class FactIndex {
 public:
  // Covers the initial state, and the events that count.
  FactIndex(const Scenario& scenario, const Terms& terms, const std::function<bool(EventId)>& counts)
      : terms_(terms) {
    for (const TermId fact : scenario.facts) additions_[terms.head(fact)].push_back({nothing, fact});
    for (EventId id = 0; id < scenario.events.size(); ++id) {
      if (!counts(id)) continue;
      for (const TermId fact : scenario.events[id].adds) additions_[terms.head(fact)].push_back({id, fact});
      for (const TermId fact : scenario.events[id].deletes)
        deletions_[terms.head(fact)].push_back({id, fact});
    }
  }

  // Those of the facts with the same predicate.
  const std::vector<Effect>& additions(TermId fact) { return additions_[terms_.head(fact)]; }
  const std::vector<Effect>& deletions(TermId fact) { return deletions_[terms_.head(fact)]; }

 private:
  const Terms& terms_;
  IdMap<Symbol, std::vector<Effect>> additions_;
  IdMap<Symbol, std::vector<Effect>> deletions_;
};

}  // namespace sate::symbolic
