// The goals come first, since they say which fluents the rules must keep for them, and how many atoms the
// intruder needs. The initial state comes last, when those atoms have been made.
#include "symbolic/lowering/lower.hpp"

#include <algorithm>

#include "sate/constructions.hpp"
#include "sate/format.hpp"
#include "sate/goal_choice.hpp"
#include "sate/guessing.hpp"
#include "sate/lists.hpp"
#include "sate/logic/matching.hpp"
#include "symbolic/determination.hpp"
#include "symbolic/lowering/goals.hpp"
#include "symbolic/lowering/problem_names.hpp"
#include "symbolic/unrolling/symmetry.hpp"

namespace sate {
namespace lowering {
namespace {

using symbolic::Event;
using symbolic::EventId;

struct Assembler {
  void assemble(unsigned loops) {
    std::vector<std::vector<Draft>> alternatives(protocol.goals.size());
    for (const EventId query : queries)
      if (analysis.approximation.may_fire(query))
        append_all(alternatives[scenario.events[query].owner], goals.alternatives_of(query));
    examine_steps();
    for (const Event& event : scenario.events) examine_patterns(event.guard);
    std::vector<Draft> rules;
    instances.add_rules(deduction, rules);
    deduction.add_initial_knowledge();
    append_all(rules, deduction.rules);

    std::vector<Draft> cases;
    for (Draft& rule : rules) append_all(cases, cases_of(std::move(rule), values, theory));
    // The sorts make the intruder's atoms, which the initial state and the negated tests have to list.
    for (const std::vector<Draft>& drafts : alternatives)
      for (const Draft& alternative : drafts) fluents(alternative.pre);
    for (const Draft& rule : cases)
      problem.rules.push_back({.action = names.action(rule.name, rule.variables(terms))});
    add_initial_state();
    for (std::size_t rule = 0; rule < cases.size(); ++rule) finish(problem.rules[rule], cases[rule]);
    for (std::size_t goal = 0; goal < alternatives.size(); ++goal)
      add_goal(protocol.goals[goal], alternatives[goal]);
    if (const TermList stopped = instances.at_loop_bound(); !stopped.empty())
      problem.bounds.push_back({Bound::loops, loops, fluents(stopped)});
    problem.assumptions = {protocol.is_untyped ? Result::untyped_model : Result::typed_model};
    add_caveats();
  }

  // The tests of a set may all be about the same one, as when each step takes a value that is not yet in it.
  void examine_steps() {
    TermList looked_up;
    for (const Event& event : scenario.events) {
      if (event.kind != Event::Kind::step) continue;
      append_all(looked_up, event.guard.absent);
      append_all(looked_up, event.deletes);
      TermList compared;
      for (const auto [left, right] : event.guard.unequal)
        if (values.share_a_class(left, right)) append_all(compared, {left, right});
      values.tell_apart(compared);
    }
    values.tell_apart(looked_up);
  }

  // A test such as not(in(X.X,S)), for every X, compares the parts of other terms with each other.
  void examine_patterns(const Guard& guard) {
    const auto repeats = [&](TermId pattern) {
      return has_variable(terms, pattern, [&](TermId variable) {
        return scenario.universal.contains(variable) && occurrences(terms, variable, {&pattern, 1}) > 1;
      });
    };
    for (const TermId fact : guard.absent)
      if (repeats(fact))
        for (const symbolic::Effect& added : analysis.closure.facts.additions(fact))
          values.tell_apart({added.term});
    for (const auto [left, right] : guard.unequal)
      if (const TermId both = terms.make(sym::pair, {left, right}); repeats(both)) values.tell_apart({both});
  }

  void add_initial_state() {
    TermList facts;
    for (std::uint32_t instance = 0; instance < protocol.instances.size(); ++instance)
      append_all(facts, instances.at_start(instance));
    append_all(facts, scenario.facts);
    for (const TermId variable : goals.tested)
      for (const TermId value : values.of(variable)) facts.push_back(sort_test(terms, variable, value));
    append_all(facts, deduction.initial);
    for (const TermId atom : values.own_atoms) {
      facts.push_back(deduction.knows(atom));
      if (options.intruder_keys && terms.type(atom) == type::public_key)
        facts.push_back(deduction.knows(theory.inverse(atom)));
    }
    IdSet<TermId> seen;
    problem.initial = fluents(filtered(facts, [&](TermId fact) { return seen.insert(fact).second; }));
    atoms = filtered(analysis.statics.atoms, [&](TermId atom) { return atom != xor_zero; });
    append_all(atoms, values.own_atoms);
    for (const auto& [stand_in, id] : scenario.ids) atoms.push_back(stand_in);
  }

  TermList fluents(const TermList& facts) {
    return mapped(facts, [&](TermId fact) { return names.fluent(fact); });
  }

  // The patterns that SATE needs to forbid what the term does. A variable of SATE that stands for every value
  // has no type, so a typed one is replaced by each atom in turn. And inv(X) stands for k too, with X =
  // inv(k).
  TermList patterns_for(TermId term) {
    TermList found{term};
    for (const TermId variable : variables_of(terms, {term})) {
      if (!scenario.universal.contains(variable)) continue;
      const TermId inverse = theory.inverse(variable);
      TermList stand_ins{variable};
      if (!theory.is_general(variable))
        stand_ins = filtered(
            atoms, [&](TermId atom) { return theory.fit(atom, terms.type(variable)) == symbolic::Fit::yes; });
      else if (has_subterm(terms, term, [&](TermId part) { return part == inverse; }))
        stand_ins.push_back(inverse);
      for (const TermId pattern : std::exchange(found, {}))
        for (const TermId stand_in : stand_ins) {
          budget.poll();
          found.push_back(
              theory.rebuilt(pattern, [&](TermId leaf) { return leaf == variable ? stand_in : leaf; }));
        }
    }
    return found;
  }

  Formula translated(const Formula& formula) {
    Formula result{.kind = formula.kind};
    if (formula.left == no_term) {
      result.parts = mapped(formula.parts, [&](const Formula& part) { return translated(part); });
      return result;
    }
    result.kind = Formula::Kind::all;
    if (formula.right == no_term)
      for (const TermId fact : patterns_for(formula.left))
        result.parts.push_back({formula.kind, names.fluent(fact)});
    else
      for (const TermId sides : patterns_for(terms.make(sym::pair, {formula.left, formula.right})))
        result.parts.push_back(
            {formula.kind, names.term(terms.arg(sides, 0)), names.term(terms.arg(sides, 1))});
    return result.parts.size() == 1 ? result.parts[0] : result;
  }

  void finish(Rule& rule, const Draft& draft) {
    budget.poll();
    rule.place = draft.place;
    rule.condition = translated(draft.condition(false));
    rule.pre = fluents(draft.pre);
    for (const TermId fact : draft.absent) append_all(rule.absent, fluents(patterns_for(fact)));
    rule.add = fluents(draft.add);
    rule.del = fluents(draft.del);
    lowering.rules.push_back(draft.source);
  }

  void add_goal(const Goal& goal, const std::vector<Draft>& alternatives) {
    const auto formula_of = [&](const Draft& draft) { return translated(draft.condition(true)); };
    problem.goals.push_back(
        {goal.name, goal.place, {.kind = Formula::Kind::any, .parts = mapped(alternatives, formula_of)}});
    lowering.alternatives.push_back(mapped(alternatives, &Draft::source));
  }

  void add_caveats() {
    append_all(problem.caveats, analysis.statics.caveats);
    if (!values.has_enough_atoms())
      problem.caveats.emplace_back(
          "the step encodings let the intruder make up only a few values of each sort");
    for (const std::uint32_t goal : scenario.goals_with_more_occurrences)
      add_once(problem.caveats, symbolic::more_occurrences_caveat(protocol.goals[goal]));
  }

  Lowering& lowering;
  const Options& options;
  symbolic::Theory& theory;
  const Budget& budget;
  Protocol& protocol = lowering.protocol;
  Problem& problem = lowering.problem;
  const symbolic::Scenario& scenario = lowering.scenario;
  Terms& terms = protocol.terms;
  std::vector<EventId> queries = positions_where<EventId>(
      scenario.events.size(), [this](EventId id) { return scenario.events[id].kind == Event::Kind::attack; });
  symbolic::ScenarioAnalysis analysis{scenario, theory, queries, symbolic::Network::intruder,
                                      options,  budget};
  Values values{analysis, options};
  Deduction deduction{analysis, values, options};
  InstanceRules instances{protocol, analysis, options};
  GoalDrafts goals{protocol, analysis, values, deduction, instances};
  ProblemNames names{lowering, values, theory};
  TermList atoms;  // all that there are
};

Diagnostic cannot_express(Place place, std::string_view what) {
  return {place, formatted("SATE and the step encodings cannot express {}", what),
          "the causal encoding, which is the default, checks this model"};
}

std::optional<Diagnostic> written_obstacle(const Protocol& protocol, const Options& options) {
  std::optional<Diagnostic> obstacle;
  const auto refuse = [&](Place place, std::string_view what) {
    if (!obstacle) obstacle = cannot_express(place, what);
  };
  const auto inspect = [&](TermId term, Place place) {
    for_each_subterm(protocol.terms, term, [&](TermId part) {
      if (protocol.terms.op(part) == Op::xor_ || part == xor_zero) refuse(place, "xor");
      if (protocol.terms.op(part) == Op::exp) refuse(place, "exp");
    });
  };
  if (options_for(protocol, options).untyped) refuse({}, "the untyped model");
  if (has_own_equations(protocol.terms)) refuse({}, "the equations of the model's own primitives");
  for (const std::size_t goal : guessing_goals(protocol))
    refuse(protocol.goals[goal].place, "a guessing goal, which --goal can leave out");
  for (const Instance& instance : protocol.instances) {
    for (const Transition& transition : protocol.roles[instance.role].transitions)
      for_each_term(transition, [&](TermId term) { inspect(term, transition.place); });
    inspect(instance.state, protocol.roles[instance.role].place);
  }
  for (const Goal& goal : protocol.goals)
    for (const AttackState& attack : goal.attacks)
      for_each_guard_term(attack.guard, [&](TermId term) { inspect(term, goal.place); });
  for (const auto* initial : {&protocol.knowledge, &protocol.schemas, &protocol.facts})
    for (const TermId term : *initial) inspect(term, {});
  return obstacle;
}

Lowering with_chosen_goals(const Protocol& protocol, const Options& options) {
  Lowering start{.protocol = protocol};
  keep_where(start.protocol.goals, chosen_goals(protocol, options.goals));
  return start;
}

// A protocol with its scenario, unless there is an obstacle.
struct Unrolled {
  Unrolled(Lowering& lowering, const Options& options, const Budget& budget)
      : theory(lowering.protocol.terms, false),
        loops(options.loops.value_or(default_protocol_loops)),
        obstacle(written_obstacle(lowering.protocol, options)) {
    const Protocol& protocol = lowering.protocol;
    while (!obstacle) {
      try {
        lowering.scenario = unroll(protocol, theory, symbolic::instance_classes(protocol, options),
                                   {.loops = loops, .has_forks = options.uses(Reduction::symmetry)}, budget);
        break;
      } catch (const symbolic::TooManyPaths& overflow) {
        loops = fewer_loops(protocol, loops, overflow);
      }
    }
    // A variable that nothing constrains could take a fresh value before that is made.
    for (const Event& event : lowering.scenario.events)
      for (const TermId variable : symbolic::undetermined_in(theory, event))
        obstacle = cannot_express(
            event.kind == Event::Kind::step
                ? protocol.roles[protocol.instances[event.owner].role].transitions[event.rule].place
                : protocol.goals[event.owner].place,
            formatted("the variable {}, whose value comes from nowhere", theory.terms.stem(variable)));
  }

  symbolic::Theory theory;
  unsigned loops;
  std::optional<Diagnostic> obstacle;
};

}  // namespace
}  // namespace lowering

std::optional<Diagnostic> lowering_obstacle(const Protocol& protocol, const Options& options,
                                            const Budget& budget) {
  Lowering trial = lowering::with_chosen_goals(protocol, options);
  return lowering::Unrolled(trial, options, budget).obstacle;
}

Lowering lower(const Protocol& protocol, const Options& options, const Budget& budget) {
  Lowering result = lowering::with_chosen_goals(protocol, options);
  lowering::Unrolled unrolled(result, options, budget);
  if (unrolled.obstacle) throw InputError(std::vector{*unrolled.obstacle});
  if (unrolled.loops < options.loops.value_or(default_protocol_loops))
    result.problem.caveats.push_back(symbolic::fewer_loops_caveat(unrolled.loops));
  lowering::Assembler{result, options_for(protocol, options), unrolled.theory, budget}.assemble(
      unrolled.loops);
  return result;
}

}  // namespace sate
