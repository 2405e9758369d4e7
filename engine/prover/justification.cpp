// Tries each hypothesis for each event, by backtracking. One event precedes another if the `before` of the
// hypotheses leads from the one to the other.
#include "engine/prover/justification.hpp"

#include <algorithm>

namespace sate::prover {
namespace {

struct EventMatcher {
  bool succeeds() {
    if (chosen.size() == justification.events.size()) return meets_conditions();
    const std::size_t bound = values.size();
    const TermId event = justification.events[chosen.size()];
    for (const Atom& hypothesis : hypotheses) {
      if (hypothesis.predicate != Predicate::happened) continue;
      chosen.push_back(hypothesis.term);
      if (matches(event, hypothesis.term) && succeeds()) return true;
      chosen.pop_back();
      values.truncate(bound);
    }
    return false;
  }

  TermId value(TermId term) const { return terms.is_variable(term) ? values.find(term) : term; }

  bool matches(TermId event, TermId fact) {
    effort.spend();
    if (terms.head(event) != terms.head(fact) || terms.args(event).size() != terms.args(fact).size())
      return false;
    for (std::size_t position = 0; position < terms.args(event).size(); ++position) {
      const TermId pattern = terms.arg(event, position);
      if (value(pattern) == no_term) values.bind(pattern, terms.arg(fact, position));
      if (value(pattern) != terms.arg(fact, position)) return false;
    }
    return true;
  }

  bool precedes(TermId earlier, TermId later) const {
    TermList reached{earlier};
    for (std::size_t next = 0; next < reached.size(); ++next)
      for (const Atom& hypothesis : hypotheses) {
        if (hypothesis.predicate != Predicate::happened || hypothesis.term != reached[next]) continue;
        if (hypothesis.before == later) return true;
        add_once(reached, hypothesis.before);
      }
    return false;
  }

  bool meets_conditions() const {
    for (const auto [earlier, later] : justification.order)
      if (!precedes(chosen[earlier], chosen[later])) return false;
    return std::ranges::all_of(justification.memberships, [&](const Justification::Membership& membership) {
      const TermId element = value(membership.element);
      return std::ranges::any_of(membership.members, [&](TermId member) { return value(member) == element; });
    });
  }

  const Terms& terms;
  Effort& effort;
  const Justification& justification;
  const std::vector<Atom>& hypotheses;
  Substitution values;
  TermList chosen;
};

}  // namespace

bool is_justified(const Query& query, const HornClause& clause, Signature& signature) {
  Substitution values;
  for (std::size_t position = 0; position < query.placeholders.size(); ++position)
    values.bind(query.placeholders[position], signature.terms.arg(clause.conclusion.term, position));
  return std::ranges::any_of(query.justifications, [&](const Justification& justification) {
    return EventMatcher{signature.terms, signature.effort, justification, clause.hypotheses, values, {}}
        .succeeds();
  });
}

}  // namespace sate::prover
