#include "frontend/proverif/translation/goals.hpp"

#include <algorithm>
#include <map>

#include "frontend/proverif/translation/correspondence.hpp"
#include "sate/format.hpp"
#include "sate/guessing.hpp"
#include "sate/query.hpp"

namespace sate::proverif {
namespace {

std::vector<Query> queries_of(const Assertion& assertion, Protocol& protocol, const Program& program,
                              Theory& theory, Splitter& splitter, Watch& watch) {
  Terms& terms = protocol.terms;
  if (assertion.kind == Assertion::Kind::unsupported) throw Obstacle{assertion.obstacle, assertion.place};
  if (assertion.kind == Assertion::Kind::secret) {
    const Symbol head = terms.symbol(formatted("bound#{}", watch.bindings.size()));
    for (const VariableId binder : assertion.binders) watch.bindings.emplace(binder, Watch::Binding{head});
    const TermId secret = splitter.new_variable("Secret");
    return {{assertion.text, {.known = {secret}, .present = {terms.make(head, {secret})}}}};
  }
  if (assertion.kind == Assertion::Kind::weak_secret) {
    const TermId secret = theory.symbols[assertion.weak_name];
    protocol.facts.push_back(terms.make(terms.symbol("guessable#0"), {secret}));
    return {{assertion.text,
             {.known = {testable(terms, {secret, WrongKey::fails})}, .present = {protocol.facts.back()}}}};
  }
  return queries_for(assertion, program, theory, splitter, watch);
}

// A restriction removes the runs that break it. Two kinds can be stated:
//
//   e(x) && f(x) ==> false    A run with these events excuses every goal.
//   e(x) ==> f(x)             The event e waits for f.
//
// Any other is left to the replay on the source. A proof without it holds all the more with it.
void restrict(const Assertion& restriction, const Program& program, Theory& theory, Splitter& splitter,
              Watch& watch, std::vector<Justification>& excuses) {
  const Terms& terms = splitter.terms;
  const auto symbol_of = [&](TermId fact) {
    return static_cast<SymbolId>(std::ranges::find_if(theory.symbols,
                                                      [&](TermId symbol) {
                                                        return symbol != no_term &&
                                                               terms.head(symbol) == terms.head(fact);
                                                      }) -
                                 theory.symbols.begin());
  };
  const auto is_event = [&](TermId fact) { return watch.events.contains(symbol_of(fact)); };
  const auto is_plain = [&](TermId fact) {
    return is_event(fact) && std::ranges::all_of(terms.args(fact), [&](TermId part) {
             return terms.is_variable(part) || terms.is_ground(part);
           });
  };
  for (const auto& [name, premises, alternatives, violation, other] :
       queries_for(restriction, program, theory, splitter, watch)) {
    const TermList& facts = premises.present;
    if (!premises.known.empty() || !premises.unequal.empty() || !std::ranges::all_of(facts, is_event))
      continue;
    if (alternatives.empty() && std::ranges::all_of(facts, is_plain)) {
      excuses.push_back({facts});
      for (const TermId fact : facts) watch.events[symbol_of(fact)].is_witness = true;
    }
    if (facts.size() != 1 || alternatives.size() != 1 || alternatives[0].events.size() != 1) continue;
    const TermId witness = alternatives[0].events[0];
    if (!is_event(witness) || symbol_of(witness) == symbol_of(facts[0])) continue;
    const std::span<const TermId> arguments = terms.args(facts[0]);
    watch.events[symbol_of(witness)].is_premise = true;  // it now lets another step happen
    watch.events[symbol_of(facts[0])].needs.push_back(
        splitter.as_rule({splitter.listed({arguments.begin(), arguments.end() - 1}), witness}));
  }
}

}  // namespace

// Goals are known by their names, so a query that is asked twice gets a number.
std::vector<Goal> goals_of(const Program& program, Script& script) {
  using enum Assertion::Kind;
  std::vector<Goal> goals;
  std::map<std::string, unsigned> counts;
  for (std::size_t position = 0; position < program.assertions.size(); ++position) {
    const Assertion& assertion = program.assertions[position];
    if (assertion.kind == axiom || assertion.kind == restriction || assertion.kind == assumption) continue;
    const unsigned count = ++counts[assertion.text];
    Goal& goal = goals.emplace_back(
        Goal{.name = count == 1 ? assertion.text : formatted("{} ({})", assertion.text, count),
             .place = assertion.place});
    goal.asks_if_reachable =
        assertion.is_lone_fact && assertion.formula.parts.at(0).kind == Formula::Kind::event;
    script.assertions.push_back(position);
  }
  return goals;
}

Watch state_goals(Protocol& protocol, const Program& program, const Script& script, Theory& theory,
                  Splitter& splitter, DiagnosticLog& log) {
  Watch watch;
  std::vector<Justification> excuses;
  for (const Assertion& assertion : program.assertions) {
    if (assertion.kind == Assertion::Kind::axiom)
      log.warn(assertion.place, "unused-axiom", "this axiom is not used, so no proof rests on it",
               "to remove the runs that break it, write 'restriction'");
    if (assertion.kind != Assertion::Kind::restriction) continue;
    protocol.restrictions.push_back(
        {Restriction::Kind::usual, formatted("the restriction at line {} holds", assertion.place.line)});
    try {
      restrict(assertion, program, theory, splitter, watch, excuses);
    } catch (const Obstacle&) {
      // The replay on the source still applies it.
    }
  }
  for (std::size_t position = 0; position < protocol.goals.size(); ++position) {
    Goal& goal = protocol.goals[position];
    try {
      goal.queries = queries_of(program.assertions[script.assertions[position]], protocol, program, theory,
                                splitter, watch);
    } catch (const Obstacle& obstacle) {
      goal.obstacle = obstacle.what;
    }
    for (Query& query : goal.queries) {
      query.name = goal.name;
      append_all(query.alternatives, excuses);
    }
    // The premise of one variant says nothing about the others.
    if (goal.queries.size() == 1 && !goal.asks_if_reachable)
      goal.kind = goal.queries[0].premises.known.empty() ? Goal::Kind::authentication : Goal::Kind::secrecy;
    goal.why_unexercised = "it holds only because its premise never happens";
    compile_queries(protocol.terms, goal);
  }
  return watch;
}

void note_unused_secrets(Protocol& protocol) {
  Terms& terms = protocol.terms;
  TermList used = protocol.knowledge;
  append_all(used, protocol.facts);
  for (const Role& role : protocol.roles)
    for (const Transition& transition : role.transitions)
      for_each_rule_term(transition, [&](TermId term) { used.push_back(term); });
  used = subterms_with(terms, Op::constant, used);
  for (Goal& goal : protocol.goals) {
    if (goal.kind != Goal::Kind::secrecy || is_about_guessing(terms, goal)) continue;
    for (const TermId secret : goal.queries[0].premises.known) {
      if (terms.op(secret) != Op::constant || contains(used, secret)) continue;
      goal.premise->present.insert(goal.premise->present.begin(),
                                   terms.make(terms.symbol("used#0"), {secret}));
      goal.why_unexercised = formatted("it holds only because no process uses {}", terms.stem(secret));
    }
  }
}

}  // namespace sate::proverif
