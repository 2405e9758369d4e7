// Tries every fact for every event, by backtracking.
#include "sate/replay/protocol/justification.hpp"

#include <algorithm>

namespace sate {
namespace {

struct JustificationSearch {
  bool succeeds() {
    budget.poll();
    if (positions.size() == justification.events.size()) return meets_conditions();
    const std::size_t bound = values.size();
    const TermId event = justification.events[positions.size()];
    for (std::size_t position = 0; position < facts.size(); ++position) {
      positions.push_back(position);
      if (matches(event, facts[position]) && succeeds()) return true;
      positions.pop_back();
      values.truncate(bound);
    }
    return false;
  }

  bool matches(TermId event, TermId fact) {
    const Terms& terms = algebra.terms();
    if (terms.head(event) != terms.head(fact) || terms.args(event).size() != terms.args(fact).size())
      return false;
    for (std::size_t argument = 0; argument < terms.args(event).size(); ++argument) {
      const TermId pattern = terms.arg(event, argument);
      if (terms.is_variable(pattern) && values.find(pattern) == no_term)
        values.bind(pattern, terms.arg(fact, argument));
      if (algebra.value(pattern, values) != terms.arg(fact, argument)) return false;
    }
    return true;
  }

  bool meets_conditions() {
    const auto value = [&](TermId term) { return algebra.value(term, values); };
    if (justification.reuses_a_fact(positions)) return false;
    for (const auto [earlier, later] : justification.order)
      if (positions[earlier] >= positions[later]) return false;
    return std::ranges::all_of(justification.memberships, [&](const Justification::Membership& membership) {
      return contains(mapped(membership.members, value), value(membership.element));
    });
  }

  Algebra& algebra;
  const Justification& justification;
  std::span<const TermId> facts;
  const Budget& budget;
  Substitution values;
  std::vector<std::size_t> positions;  // of the facts that have been chosen
};

}  // namespace

bool is_justified(Algebra& algebra, const Justification& justification, const Substitution& values,
                  std::span<const TermId> facts, const Budget& budget) {
  return JustificationSearch{algebra, justification, facts, budget, values, {}}.succeeds();
}

}  // namespace sate
