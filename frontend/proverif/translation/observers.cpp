#include "frontend/proverif/translation/observers.hpp"

#include "sate/transform/rule_role.hpp"

namespace sate::proverif {

void add_observers(Protocol& protocol, const Watch& watch, Splitter& splitter) {
  for (const auto [observed, phase] : watch.observers) {
    const TermId message = splitter.new_variable("Known");
    const TermId time = splitter.new_variable("Occurrence", type::text);
    add_intruder_role(protocol,
                      {.label = "observes",
                       .guard = {.known = {message}},
                       .fresh = {time},
                       .adds = {protocol.terms.make(observed, {message, time})}},
                      Multiplicity::once);
    protocol.roles.back().transitions.front().phase = phase;
  }
}

}  // namespace sate::proverif
