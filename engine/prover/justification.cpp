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
    if (terms.head(event) == known && is_known(value(terms.arg(event, 0)))) {
      chosen.push_back(event);
      if (succeeds()) return true;
      chosen.pop_back();
    }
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

  // What the saturation takes for public does not count, since the step that gives it away may not have come
  // yet.
  bool is_known(TermId message) const {
    if (message == no_term) return false;
    effort.spend();
    const auto says_so = [&](const Atom& atom) {
      return atom.predicate == Predicate::knows
                 ? atom.term == message
                 : terms.head(atom.term) == known && terms.arg(atom.term, 0) == message;
    };
    return contains(known_at_first, message) || std::ranges::any_of(hypotheses, says_so) ||
           (terms.is_composable(message) &&
            std::ranges::all_of(terms.args(message), [&](TermId part) { return is_known(part); }));
  }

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
  Symbol known;
  std::span<const TermId> known_at_first;
  const Justification& justification;
  const std::vector<Atom>& hypotheses;
  Substitution values;
  TermList chosen;
};

}  // namespace

bool Justifier::is_justified(const GoalClause& query, const HornClause& clause) {
  const std::span<const TermId> arguments = store_.terms.args(clause.conclusion.term);
  Substitution values;
  for (std::size_t position = 0; position < query.placeholders.size(); ++position)
    values.bind(query.placeholders[position], arguments[position]);
  for (const Justification& justification : query.justifications) {
    EventMatcher matcher{store_.terms,
                         store_.effort,
                         store_.words.known,
                         std::span(known_at_first_).first(query.follows_a_step ? known_at_first_.size() : 0),
                         justification,
                         clause.hypotheses,
                         values,
                         {}};
    if (!matcher.succeeds()) continue;
    for (const std::size_t event : justification.injective) {
      HornClause& use = uses_.emplace_back(clause);
      use.conclusion.term = store_.make(store_.words.tuple, {matcher.chosen[event], arguments.back()});
      std::erase_if(use.hypotheses, [](const Atom& atom) { return atom.predicate == Predicate::happened; });
    }
    return true;
  }
  return false;
}

std::optional<HornClause> Justifier::shared_event(Saturation& saturation) {
  const auto part = [&](const HornClause& use, std::size_t position) {
    return store_.terms.arg(use.conclusion.term, position);
  };
  for (std::size_t first = 0; first < uses_.size(); ++first)
    for (std::size_t second = first; second < uses_.size(); ++second) {
      if (saturation.unifier().clash(part(uses_[first], 0), part(uses_[second], 0))) continue;
      HornClause both = uses_[first];
      HornClause other = uses_[second];
      saturation.unifier().rename(both, false);
      saturation.unifier().rename(other, true);
      const TermId same = store_.make(store_.words.equal, {part(both, 0), part(other, 0)});
      both.conclusion.term = store_.make(store_.words.tuple, {part(both, 1), part(other, 1)});
      both.hypotheses.insert(both.hypotheses.begin(),
                             {{Predicate::holds, same}, {Predicate::differs, both.conclusion.term}});
      append_all(both.hypotheses, other.hypotheses);
      both.sources.add(other.sources);
      if (auto derivation = saturation.counterexample(both, [](const HornClause&) { return false; }))
        return derivation;
    }
  return std::nullopt;
}

}  // namespace sate::prover
