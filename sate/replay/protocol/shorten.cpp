// Cuts an attack down by trial: drop some firings, and keep the result if it still replays. A pass goes
// from the last firing to the first, and doubles the number that it drops for as long as that succeeds.
// Unlike action elimination (../elimination.hpp), a trial rewrites the values of the firings that it keeps.
#include <algorithm>

#include "sate/replay/protocol/eavesdrop.hpp"
#include "sate/replay/protocol/replay.hpp"

namespace sate {
namespace {

// The attack without the firings in [first, last) and the later ones of their instances. Values of the
// intruder stand in for the fresh constants that nobody makes any more.
Run without_firings(Protocol& protocol, const Run& attack, std::size_t first, std::size_t last) {
  Terms& terms = protocol.terms;
  IdMap<TermId, TermId> stand_ins;
  const auto with_stand_ins = [&](const Substitution& values) {
    if (stand_ins.empty()) return values;
    Substitution result;
    for (const auto& [variable, value] : values)
      result.bind(variable, with_replacements(terms, value, stand_ins));
    return result;
  };
  Run rest;
  IdSet<std::size_t> stopped;
  for (std::size_t step = 0; step < attack.firings.size(); ++step) {
    const Firing& firing = attack.firings[step];
    if (first <= step && step < last) stopped.insert(firing.instance);
    if (stopped.contains(firing.instance))
      for (const TermId variable : transition_of(protocol, firing).fresh) {
        const TermId fresh = firing.values.find(variable);
        stand_ins[fresh] = terms.constant(terms.name(fresh), terms.type(fresh), Origin::intruder);
      }
    else
      rest.firings.push_back({firing.instance, firing.transition, with_stand_ins(firing.values)});
  }
  rest.violation = {attack.violation->goal, attack.violation->attack,
                    with_stand_ins(attack.violation->values)};
  return rest;
}

}  // namespace

Run shortened(Protocol& protocol, Run attack, const Options& options, const Budget& budget) {
  Algebra algebra(protocol.terms, options.untyped);
  const Execution start(protocol, algebra, options, budget);
  if (const Refusal refusal = Execution(start).replay(attack))
    throw InternalError("an attack does not replay: " + *refusal);
  for (bool changed = attack.violation.has_value(); changed;) {
    changed = false;
    for (std::size_t end = attack.firings.size(), count = 1; end > 0;) {
      count = std::min(count, end);
      Run rest = without_firings(protocol, attack, end - count, end);
      if (!Execution(start).replay(rest)) {
        attack = std::move(rest);
        changed = true;
        end -= count;
        count *= 2;
      } else if (count > 1) {
        count /= 2;
      } else {
        --end;
      }
    }
  }
  return attack;
}

std::vector<Violation> further_violations(Protocol& protocol, const Run& attack,
                                          const std::vector<std::size_t>& goals, const Options& options,
                                          const Budget& budget) {
  Algebra algebra(protocol.terms, options.untyped);
  const Execution start(protocol, algebra, options, budget);
  Execution whole = start;
  std::vector<Violation> found;
  if (whole.replay(attack)) return found;
  for (const std::size_t goal : goals)
    if (auto violation = violation_of(protocol, goal, whole, algebra, budget))
      found.push_back(std::move(*violation));
  for (std::size_t step = 0; step < attack.firings.size() && !found.empty(); ++step) {
    Execution shorter = start;
    if (shorter.replay({.firings = without_firings(protocol, attack, step, step + 1).firings})) continue;
    std::erase_if(found, [&](const Violation& violation) {
      return violation_of(protocol, violation.goal, shorter, algebra, budget).has_value();
    });
  }
  return found;
}

}  // namespace sate
