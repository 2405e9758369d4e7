#include "frontend/proverif/translation/restrictions.hpp"

#include <algorithm>

#include "frontend/proverif/translation/conclusions.hpp"
#include "frontend/proverif/translation/correspondence.hpp"
#include "sate/format.hpp"
#include "sate/subterms.hpp"

namespace sate::proverif {
namespace {

// What is left out of a query makes it ask for more, and then it may not be assumed.
std::vector<Query> assumed_queries(const Assertion& assertion, const Program& program, Theory& theory,
                                   Splitter& splitter, Watch& watch) {
  try {
    Stated stated = queries_for(assertion, program, theory, splitter, watch);
    if (stated.left_out.empty()) return std::move(stated.queries);
  } catch (const Obstacle&) {
    // The replay on the source still applies a restriction.
  }
  return {};
}

// The query must have two events, of which the second is the first with other names for some variables. It
// must say that they never differ in certain of these.
std::optional<Uniqueness> uniqueness_of(const Query& query, Splitter& splitter) {
  Terms& terms = splitter.terms;
  const Guard& premises = query.premises;
  if (!query.alternatives.empty() || !premises.known.empty() || premises.present.size() != 2 ||
      premises.unequal.size() != 1)
    return std::nullopt;
  const TermId first = premises.present[0];
  const TermList own = variables_of(terms, {first});
  const TermList others = variables_of(terms, {premises.present[1]});
  if (own.size() != others.size()) return std::nullopt;
  Substitution mirror;
  TermList key;
  for (std::size_t position = 0; position < own.size(); ++position) {
    if (own[position] == others[position])
      key.push_back(own[position]);
    else if (contains(others, own[position]))
      return std::nullopt;
    else
      mirror.bind(own[position], others[position]);
  }
  TermList values = flattened(terms, premises.unequal[0].left);
  TermList mirrored = flattened(terms, premises.unequal[0].right);
  if (mirror.apply(terms, first) != premises.present[1] || values.size() != mirrored.size())
    return std::nullopt;
  for (std::size_t position = 0; position < values.size(); ++position) {
    if (!contains(own, values[position])) std::swap(values[position], mirrored[position]);
    if (mirror.find(values[position]) != mirrored[position]) return std::nullopt;
  }
  return Uniqueness{first, splitter.listed(key), splitter.listed(values)};
}

class Restrictor {
 public:
  Restrictor(const Theory& theory, Splitter& splitter, Watch& watch)
      : theory_(theory), splitter_(splitter), watch_(watch) {}

  void add(const Query& query) {
    const TermList& facts = query.premises.present;
    const std::vector<Comparison>& differences = query.premises.unequal;
    const auto is_event = [&](TermId fact) { return watch_.events.contains(symbol_of(fact)); };
    if (!query.premises.known.empty() || !std::ranges::all_of(facts, is_event)) return;
    if (query.alternatives.empty()) {
      if (facts.size() == 1) forbid(facts[0], differences);
      if (facts.size() != 2 || occurrence_of(facts[0]) == occurrence_of(facts[1])) return;
      const auto tells_them_apart = [&](Comparison sides) {
        return std::minmax({sides.left, sides.right}) ==
               std::minmax({occurrence_of(facts[0]), occurrence_of(facts[1])});
      };
      if (std::ranges::all_of(differences, tells_them_apart))
        exclude(facts[0], facts[1]);
      else if (const std::optional<Uniqueness> unique = uniqueness_of(query, splitter_))
        fix_value(*unique);
    } else if (facts.size() == 1 && differences.empty() && query.alternatives.size() == 1) {
      const TermList& witnesses = query.alternatives[0].events;
      if (witnesses.size() != 1 || !is_event(witnesses[0]) || symbol_of(witnesses[0]) == symbol_of(facts[0]))
        return;
      watch_.events[symbol_of(witnesses[0])].is_premise = true;  // it now lets another step happen
      add_condition(facts[0], {{.present = witnesses}});
    }
  }

 private:
  using Way = Watch::Condition::Way;

  SymbolId symbol_of(TermId fact) const {
    const auto has_it = [&](TermId symbol) {
      return symbol != no_term && terms_.head(symbol) == terms_.head(fact);
    };
    return static_cast<SymbolId>(std::ranges::find_if(theory_.symbols, has_it) - theory_.symbols.begin());
  }

  TermId occurrence_of(TermId fact) const { return terms_.args(fact).back(); }
  TermId arguments_of(TermId fact) const {
    return splitter_.listed({terms_.args(fact).begin(), terms_.args(fact).end() - 1});
  }

  TermId new_fact(TermList arguments) {
    arguments.push_back(start_signal);
    return terms_.make(terms_.symbol(formatted("restricted#{}", ++watch_.restricted_facts)), arguments);
  }

  void add_condition(TermId event, std::vector<Way> ways) {
    watch_.events[symbol_of(event)].conditions.push_back({arguments_of(event), std::move(ways)});
  }

  // The event with this shape is allowed only where one of the differences fails.
  void forbid(TermId event, const std::vector<Comparison>& differences) {
    add_condition(event, mapped(differences, [](Comparison sides) { return Way{.equal = sides}; }));
  }

  // If the two have one symbol, a single occurrence may be both, and that is left to the replay.
  void exclude(TermId first, TermId second) {
    const TermList own = variables_of(terms_, {arguments_of(first)});
    const TermList shared = filtered(variables_of(terms_, {arguments_of(second)}),
                                     [&](TermId variable) { return contains(own, variable); });
    const TermId has_first = new_fact(shared);
    const TermId has_second = new_fact(shared);
    add_condition(first, {{.absent = {has_second}, .adds = {has_first}}});
    add_condition(second, {{.absent = {has_first}, .adds = {has_second}}});
  }

  void fix_value(const Uniqueness& unique) {
    if (occurs(terms_, occurrence_of(unique.fact), unique.value)) return;
    TermList parts = flattened(terms_, unique.key);
    const TermId is_fixed = new_fact(parts);
    append_all(parts, flattened(terms_, unique.value));
    const TermId has_value = new_fact(parts);
    add_condition(unique.fact,
                  {{.absent = {is_fixed}, .adds = {is_fixed, has_value}}, {.present = {has_value}}});
  }

  const Theory& theory_;
  Splitter& splitter_;
  Terms& terms_ = splitter_.terms;
  Watch& watch_;
};

}  // namespace

void restrict(const Assertion& restriction, const Program& program, Theory& theory, Splitter& splitter,
              Watch& watch) {
  for (const Query& query : assumed_queries(restriction, program, theory, splitter, watch))
    Restrictor(theory, splitter, watch).add(query);
}

// The watch learns only of an assertion that is of use.
std::vector<Uniqueness> uniqueness_in(const Assertion& assertion, const Program& program, Theory& theory,
                                      Splitter& splitter, Watch& watch) {
  const auto is_no_event = [](const Formula& premise) {
    return premise.kind != Formula::Kind::event && premise.kind < Formula::Kind::equal;
  };
  if (std::ranges::any_of(conjuncts_of(assertion.formula.parts[0]), is_no_event)) return {};
  Watch wider = watch;
  std::vector<Uniqueness> found;
  for (const Query& query : assumed_queries(assertion, program, theory, splitter, wider))
    if (const std::optional<Uniqueness> unique = uniqueness_of(query, splitter)) found.push_back(*unique);
  if (!found.empty()) watch = std::move(wider);
  return found;
}

std::vector<Path> paths_that_meet(const Watch::Condition& condition, TermId arguments, Path path,
                                  Splitter& splitter) {
  std::vector<Path> paths;
  for (const auto& [equal, present, absent, adds] : condition.ways) {
    TermList facts = present;
    append_all(facts, absent);
    append_all(facts, adds);
    facts.push_back(start_signal);
    const TermId given = splitter.listed({equal.left, equal.right, splitter.listed(facts)});
    const auto [shape, parts] = splitter.as_rule({condition.shape, given});
    std::vector<Case> cases;
    for (const Case& matched : splitter.equal(path.assumptions(), arguments, shape, parts)) {
      const TermList own = flattened(splitter.terms, matched.value);
      append_all(cases, splitter.equal(matched.assumptions, own[0], own[1],
                                       splitter.listed({own.begin() + 2, own.end()})));
    }
    for (auto& [allowed, found] : Path(path).split(std::move(cases))) {
      const TermList own = flattened(splitter.terms, found);
      Transition& transition = allowed.step.transition;
      for (std::size_t position = 0; position + 1 < own.size(); ++position)
        (position < present.size()                   ? transition.guard.present
         : position < present.size() + absent.size() ? transition.guard.absent
                                                     : transition.adds)
            .push_back(own[position]);
      paths.push_back(std::move(allowed));
    }
  }
  Assumptions other = path.assumptions();
  if (splitter.add_difference(other, arguments, splitter.as_rule({condition.shape, start_signal}).left))
    paths.push_back(std::move(std::move(path).split({{std::move(other)}}).front().first));
  return paths;
}

}  // namespace sate::proverif
