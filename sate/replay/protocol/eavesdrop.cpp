#include "sate/replay/protocol/eavesdrop.hpp"

#include <algorithm>

#include "sate/replay/protocol/unify.hpp"

namespace sate {
namespace {

// Tries each way to find the facts of an attack state among those that hold. That gives values to all the
// variables of the usual goals; an attack state with others is not broken here.
struct ViolationFinder {
  // The labels in most goals' facts tell them apart at once.
  bool is_like(TermId wanted, TermId fact) const {
    const Terms& terms = algebra.terms();
    return terms.head(wanted) == terms.head(fact) &&
           std::ranges::equal(terms.args(wanted), terms.args(fact), [&](TermId pattern, TermId value) {
             return pattern == value || terms.op(pattern) != Op::constant;
           });
  }

  bool match_from(std::size_t position) {
    if (position == guard.present.size())
      return find_unifier(algebra, equations, budget, [this](const Substitution& values) {
        violation.values = values;
        return !execution.check(violation);
      });
    const TermId wanted = guard.present[position];
    for (const TermId fact : execution.facts()) {
      if (!is_like(wanted, fact)) continue;
      equations.push_back({wanted, fact});
      if (match_from(position + 1)) return true;
      equations.pop_back();
    }
    return false;
  }

  Execution& execution;
  Algebra& algebra;
  const Guard& guard;
  const Budget& budget;
  Violation violation;
  std::vector<Comparison> equations = guard.equal;
};

}  // namespace

std::optional<Violation> violation_of(const Protocol& protocol, std::size_t goal, Execution& execution,
                                      Algebra& algebra, const Budget& budget) {
  const std::vector<AttackState>& states = protocol.goals[goal].attacks;
  for (std::size_t state = 0; state < states.size(); ++state) {
    ViolationFinder finder{execution, algebra, states[state].guard, budget, {goal, state}};
    if (finder.match_from(0)) return std::move(finder.violation);
  }
  return std::nullopt;
}

std::vector<std::optional<Run>> attacks_within(Protocol& protocol, const Run& run, const Options& options,
                                               const Budget& budget) {
  Algebra algebra(protocol.terms, options.untyped);
  Execution execution(protocol, algebra, options, budget);
  std::vector<std::optional<Run>> attacks(protocol.goals.size());
  std::vector<Firing> so_far;
  for (const Firing& firing : run.firings) {
    if (const Refusal refusal = execution.fire(firing))
      throw InternalError("a run does not replay: " + *refusal);
    so_far.push_back(firing);
    for (std::size_t goal = 0; goal < attacks.size(); ++goal) {
      if (attacks[goal]) continue;
      if (auto violation = violation_of(protocol, goal, execution, algebra, budget))
        attacks[goal] = Run{so_far, std::move(violation)};
    }
  }
  return attacks;
}

}  // namespace sate
