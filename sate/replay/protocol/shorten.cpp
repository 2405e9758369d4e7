// Cuts an attack down by trial: drop some firings, and keep the result if it still replays. A pass goes
// from the last firing to the first, and doubles the number that it drops for as long as that succeeds.
// Unlike action elimination (../elimination.hpp), a trial rewrites the values of the firings that it keeps.
#include <algorithm>

#include "sate/replay/protocol/eavesdrop.hpp"
#include "sate/replay/protocol/replay.hpp"

namespace sate {
namespace {

// Puts values of the intruder in the place of fresh constants that nobody makes any more.
class StandIns {
 public:
  explicit StandIns(Terms& terms) : terms_(terms) {}

  void add(TermId fresh) {
    replaced_[fresh] = terms_.constant(terms_.name(fresh), terms_.type(fresh), Origin::intruder);
  }

  Substitution in(const Substitution& values) {
    if (replaced_.empty()) return values;
    Substitution result;
    for (const auto& [variable, value] : values) result.bind(variable, in(value));
    return result;
  }

 private:
  TermId in(TermId term) {
    if (const auto known = replaced_.find(term); known != replaced_.end()) return known->second;
    if (terms_.args(term).empty()) return term;
    const TermId result = map_arguments(terms_, term, [&](TermId part) { return in(part); });
    replaced_.emplace(term, result);
    return result;
  }

  Terms& terms_;
  IdMap<TermId, TermId> replaced_;
};

// The attack without the firings in [first, last) and the later ones of their instances.
Run without_firings(Protocol& protocol, const Run& attack, std::size_t first, std::size_t last) {
  Run rest;
  StandIns stand_ins(protocol.terms);
  IdSet<std::size_t> stopped;
  for (std::size_t step = 0; step < attack.firings.size(); ++step) {
    const Firing& firing = attack.firings[step];
    if (first <= step && step < last) stopped.insert(firing.instance);
    if (stopped.contains(firing.instance))
      for (const TermId variable : transition_of(protocol, firing).fresh)
        stand_ins.add(firing.values.find(variable));
    else
      rest.firings.push_back({firing.instance, firing.transition, stand_ins.in(firing.values)});
  }
  rest.violation = {attack.violation->goal, attack.violation->attack, stand_ins.in(attack.violation->values)};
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
