#include "symbolic/lowering/deduction.hpp"

#include <algorithm>

#include "sate/logic/expansion.hpp"

namespace sate::lowering {

using symbolic::DerivationRule;

Deduction::Deduction(symbolic::ScenarioAnalysis& analysis, Values& values, const Options& options)
    : analysis_(analysis),
      values_(values),
      iknows_(terms_.symbol("iknows#")),
      compresses_(options.uses(Reduction::step_compression)),
      most_ways_(compresses_ ? 8 : 1) {}

Deduction::Ways Deduction::ways_to(std::span<const TermId> messages, std::size_t most) {
  Ways ways{{}};
  for (const TermId message : messages) {
    const Ways more = ways_to(message, most / ways.size());
    for (const TermList& earlier : std::exchange(ways, {}))
      for (const TermList& facts : more) {
        TermList& both = ways.emplace_back(earlier);
        for (const TermId fact : facts) add_once(both, fact);
      }
    if (ways.empty()) break;
  }
  return ways;
}

Deduction::Ways Deduction::ways_to(TermId message, std::size_t most) {
  analysis_.budget.poll();
  if (theory_.is_transparent(message)) return ways_to(terms_.args(message), most);
  Ways as_a_whole{{knows(message)}};
  if (derivations_.is_public(message) || !terms_.is_composable(message)) {
    make_buildable(message);
    return as_a_whole;
  }
  const bool is_replayed =
      std::ranges::any_of(derivations_.to_synthesise(message),
                          [](const DerivationRule& rule) { return rule.analysed != no_term; });
  if (!is_composed(message)) return is_replayed ? as_a_whole : Ways{};
  if (!compresses_ || (is_replayed && most == 1)) {
    make_buildable(message);
    return as_a_whole;
  }
  Ways ways = ways_to(terms_.args(message), most - (is_replayed ? 1 : 0));
  if (is_replayed) append_all(ways, as_a_whole);
  return ways;
}

bool Deduction::is_composed(TermId message) {
  return terms_.is_composable(message) &&
         std::ranges::any_of(derivations_.to_synthesise(message),
                             [](const DerivationRule& rule) { return !rule.synthesised.empty(); });
}

// What a variable, or the inverse of one, may turn out to be.
TermList Deduction::possible_values(TermId open) const {
  if (theory_.is_general(open)) return analysis_.closure.candidates.of(open);
  return theory_.is_open(open) ? values_.inverted_candidates(terms_.arg(open, 0)) : TermList{};
}

void Deduction::make_buildable(TermId message) {
  if (!buildable_.insert(message).second) return;
  for (const TermId value : possible_values(message)) make_buildable(value);
  if (derivations_.is_public(message))
    initial.push_back(knows(message));
  else if (is_composed(message))
    add_rules({.name = "build", .add = {knows(message)}},
              {terms_.args(message).begin(), terms_.args(message).end()});
}

// A part that the intruder has no rule to analyse is one that the intruder itself has sent in the clear.
void Deduction::give(TermId message, TermList& facts) {
  analysis_.budget.poll();
  if (theory_.is_transparent(message)) {
    for (const TermId part : terms_.args(message)) give(part, facts);
    return;
  }
  if (derivations_.to_analyse(message).empty() || !add_once(facts, knows(message))) return;
  const bool is_new = opened_.insert(message).second;
  for (const TermId value : is_new ? possible_values(message) : TermList{}) {
    Draft split{.name = "split", .pre = {knows(value)}};
    give(value, split.add);
    std::erase(split.add, knows(value));
    add_rule(std::move(split));
  }
  for (const Opening& opening : theory_.openings(message)) {
    const auto is_public = [&](TermId key) { return derivations_.is_public(key); };
    if (compresses_ && opening.narrowing.empty() && std::ranges::all_of(opening.needs, is_public)) {
      give(opening.part, facts);
    } else if (is_new && (opening.narrowing.empty() || analysis_.statics.narrowed.contains(message))) {
      Draft open{.name = "open", .pre = {knows(message)}, .equal = opening.narrowing};
      give(opening.part, open.add);
      add_rules(open, opening.needs);
    }
  }
}

void Deduction::add_rules(const Draft& rule, const TermList& needs) {
  for (const TermList& way : rule.add.empty() ? Ways{} : ways_to(needs)) {
    Draft one = rule;
    append_all(one.pre, way);
    add_rule(std::move(one));
  }
}

// Equal instances send and await equal messages, and need the rules for them only once.
void Deduction::add_rule(Draft rule) {
  if (rule.add.empty()) return;
  TermList written{static_cast<TermId>(rule.pre.size())};
  rule.for_each_term([&](TermId term) {
    written.push_back(theory_.rebuilt(term, [&](TermId leaf) {
      const auto first = analysis_.scenario.original_leaves.find(leaf);
      return terms_.is_variable(leaf) && first != analysis_.scenario.original_leaves.end() ? first->second
                                                                                           : leaf;
    }));
  });
  if (made_.insert(std::move(written)).second) rules.push_back(std::move(rule));
}

// The intruder starts with the instances for agents whose names are public, and has a rule if there are
// others.
void Deduction::add_schema(const symbolic::SchemaInstance& instance) {
  Draft recall{.name = "recall"};
  give(instance.message, recall.add);
  const auto is_public = [&](TermId agent) { return derivations_.is_public(agent); };
  const auto agents = mapped(instance.agents, [&](TermId agent) {
    return terms_.is_variable(agent) ? values_.of(agent) : TermList{agent};
  });
  if (!std::ranges::all_of(agents,
                           [&](const TermList& some) { return std::ranges::all_of(some, is_public); }))
    return add_rules(recall, instance.agents);
  for_each_tuple(agents, [&](const TermList& chosen) {
    analysis_.budget.poll();
    Substitution names;
    for (std::size_t position = 0; position < chosen.size(); ++position)
      names.bind(instance.agents[position], chosen[position]);
    for (const TermId fact : recall.add) initial.push_back(names.apply(terms_, fact));
  });
}

void Deduction::add_initial_knowledge() {
  TermList given;
  for (const TermId message : analysis_.scenario.knowledge)
    if (message != xor_zero) give(message, given);
  append_all(initial, given);
  for (const symbolic::SchemaInstance& instance : analysis_.scenario.schema_instances) add_schema(instance);
}

}  // namespace sate::lowering
