// The invariants ~m(_,_,A,A,_,_) and ~w(_,A,A,_,_,_,_). A scenario may well have an agent talk to itself, so
// they are stated only if they follow by induction: every message or state that a rule adds has two agents
// that cannot be equal, or the same two as one of its premises.
#include <algorithm>

#include "frontend/aviss/translation.hpp"
#include "sate/format.hpp"
#include "sate/logic/matching.hpp"

namespace sate::aviss {
namespace {

// The first of the two neighbouring arguments that should differ.
std::optional<std::size_t> first_agent(const FormatSymbols& words, TermId fact) {
  if (words.is_message(fact)) return m_field::official_sender;
  if (words.is_state(fact) || words.is(fact, words.wk, w_field::count)) return w_field::sender;
  return std::nullopt;
}

Invariant never_equal(Terms& terms, TermId example, std::size_t first) {
  std::vector<TermId> fields;
  for (std::size_t field = 0; field < terms.args(example).size(); ++field)
    fields.push_back(
        terms.variable(field == first || field == first + 1 ? "A" : formatted("X{}", field + 1)));
  return {Invariant::Kind::never, terms.make(terms.head(example), fields)};
}

}  // namespace

std::vector<Invariant> distinct_agents(const RuleSystem& system, const FormatSymbols& words) {
  Terms& terms = words.terms;
  const auto agents = [&](TermId fact) -> std::optional<std::pair<TermId, TermId>> {
    const std::optional<std::size_t> first = first_agent(words, fact);
    if (!first) return std::nullopt;
    return std::minmax({terms.arg(fact, *first), terms.arg(fact, *first + 1)});
  };
  std::vector<Invariant> invariants;
  const auto preserved = [&](const std::vector<TermId>& premises, const std::vector<TermId>& added) {
    return std::ranges::all_of(added, [&](TermId fact) {
      const auto pair = agents(fact);
      if (!pair) return true;
      if (std::ranges::none_of(
              invariants, [&](const Invariant& known) { return terms.head(known.left) == terms.head(fact); }))
        invariants.push_back(never_equal(terms, fact, *first_agent(words, fact)));
      return !may_unify(terms, pair->first, pair->second) ||
             std::ranges::find(premises, pair, agents) != premises.end();
    });
  };
  const auto preserves = [&](const Rule& rule) { return preserved(rule.pre, rule.add); };
  const bool proved = preserved({}, system.initial) && std::ranges::all_of(system.rules, preserves) &&
                      std::ranges::all_of(system.simplifications, preserves);
  return proved ? invariants : std::vector<Invariant>{};
}

}  // namespace sate::aviss
