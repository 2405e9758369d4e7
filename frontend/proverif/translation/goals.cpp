#include "frontend/proverif/translation/goals.hpp"

#include <algorithm>
#include <map>

#include "frontend/proverif/translation/correspondence.hpp"
#include "frontend/proverif/translation/restrictions.hpp"
#include "sate/format.hpp"
#include "sate/guessing.hpp"
#include "sate/query.hpp"

namespace sate::proverif {
namespace {

Stated queries_of(const Assertion& assertion, Protocol& protocol, const Program& program, Theory& theory,
                  Splitter& splitter, Watch& watch) {
  Terms& terms = protocol.terms;
  if (assertion.kind == Assertion::Kind::unsupported) throw Obstacle{assertion.obstacle, assertion.place};
  if (assertion.kind == Assertion::Kind::secret) {
    const Symbol head = terms.symbol(formatted("bound#{}", watch.bindings.size()));
    for (const VariableId binder : assertion.binders) watch.bindings.emplace(binder, Watch::Binding{head});
    const TermId secret = splitter.new_variable("Secret");
    return {{Query{assertion.text, {.known = {secret}, .present = {terms.make(head, {secret})}}}}};
  }
  if (assertion.kind == Assertion::Kind::weak_secret) {
    const TermId secret = theory.symbols[assertion.weak_name];
    protocol.facts.push_back(terms.make(terms.symbol("guessable#0"), {secret}));
    return {{Query{assertion.text,
                   {.known = {testable(terms, {.secret = secret, .is_alone = true})},
                    .present = {protocol.facts.back()}}}}};
  }
  return queries_for(assertion, program, theory, splitter, watch);
}

// What must happen for the goal to promise anything. As a rule the variants have the same facts. Where their
// arguments differ, any value will do.
std::optional<Guard> common_premise(const std::vector<Guard>& variants, const Watch& watch,
                                    Splitter& splitter) {
  Terms& terms = splitter.terms;
  Guard premise = variants.size() == 1 ? variants.front() : Guard{.present = variants.front().present};
  premise.known.clear();
  const auto heads_of = [&](const Guard& guard) {
    return mapped(guard.present, [&](TermId fact) { return terms.head(fact); });
  };
  for (const Guard& variant : variants)
    if (heads_of(variant) != heads_of(premise)) return std::nullopt;
  for (std::size_t position = 0; position < premise.present.size(); ++position) {
    TermId& fact = premise.present[position];
    TermList arguments(terms.args(fact).begin(), terms.args(fact).end());
    for (std::size_t place = 0; place < arguments.size(); ++place)
      for (const Guard& variant : variants)
        if (terms.arg(variant.present.at(position), place) != arguments[place]) {
          arguments[place] = splitter.new_variable("Any");
          break;
        }
    if (!arguments.empty()) fact = terms.make(terms.head(fact), arguments);
  }
  std::erase_if(premise.present, [&](TermId fact) {
    return contains(mapped(watch.observers, &Watch::Observer::event), terms.head(fact));
  });
  return premise;
}

void note_assumed(const Formula& formula, Watch& watch) {
  if (formula.kind == Formula::Kind::event || formula.kind == Formula::Kind::table)
    watch.assumed.insert(formula.terms[0].id);
  for (const Formula& part : formula.parts) note_assumed(part, watch);
}

// Restrictions and axioms.
void state_assumptions(Protocol& protocol, const Program& program, Theory& theory, Splitter& splitter,
                       Watch& watch, DiagnosticLog& log) {
  std::vector<std::string> lines;  // of the restrictions
  for (const Assertion& assertion : program.assertions) {
    const bool is_axiom = assertion.kind == Assertion::Kind::axiom;
    if (!is_axiom && assertion.kind != Assertion::Kind::restriction) continue;
    const std::vector<Uniqueness> stated = uniqueness_in(assertion, program, theory, splitter, watch);
    if (is_axiom && stated.empty()) {
      log.warn(assertion.place, "unused-axiom", "this axiom is not used, so no proof rests on it",
               "sate uses those of the form event(e(x, y)) && event(e(x, z)) ==> y = z");
      continue;
    }
    note_assumed(assertion.formula.parts[0], watch);
    append_all(is_axiom ? protocol.axioms : protocol.invariants, stated);
    if (is_axiom) continue;
    add_once(lines, std::to_string(assertion.place.line));
    restrict(assertion, program, theory, splitter, watch);
  }
  if (lines.empty()) return;
  protocol.restrictions.push_back(
      {Restriction::Kind::usual, lines.size() == 1
                                     ? formatted("the restriction at line {} holds", lines[0])
                                     : formatted("the restrictions at lines {} hold", in_words(lines))});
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

Watch state_goals(Protocol& protocol, const Program& program, Script& script, Theory& theory,
                  Splitter& splitter, DiagnosticLog& log) {
  Watch watch;
  state_assumptions(protocol, program, theory, splitter, watch, log);
  script.left_out.resize(protocol.goals.size());
  for (std::size_t position = 0; position < protocol.goals.size(); ++position) {
    Goal& goal = protocol.goals[position];
    std::vector<Guard> premises;
    try {
      Stated stated = queries_of(program.assertions[script.assertions[position]], protocol, program, theory,
                                 splitter, watch);
      goal.queries = std::move(stated.queries);
      premises = std::move(stated.premises);
      script.left_out[position] = stated.left_out;
      watch.takes_single_effects = watch.takes_single_effects || !stated.left_out.empty();
      if (stated.may_share_witnesses)
        protocol.omissions.push_back(
            {"an injective event fits the query in several forms, and whether it serves in more than one is "
             "not checked",
             goal.place, goal.name});
    } catch (const Obstacle& obstacle) {
      goal.obstacle = obstacle.what;
    }
    for (Query& query : goal.queries) query.name = goal.name;
    if (!goal.queries.empty() && !goal.asks_if_reachable)
      goal.kind = goal.queries[0].premises.known.empty() ? Goal::Kind::authentication : Goal::Kind::secrecy;
    const Assertion& assertion = program.assertions[script.assertions[position]];
    goal.why_unexercised = assertion.kind == Assertion::Kind::secret || !assertion.names.empty()
                               ? "it holds only because no process makes and uses such a value"
                               : "it holds only because its premise never happens";
    compile_queries(protocol.terms, goal);
    if (goal.premise && !premises.empty()) goal.premise = common_premise(premises, watch, splitter);
  }
  return watch;
}

void note_unused_secrets(Protocol& protocol, const Program& program) {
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
      if (goal.queries.size() > 1 || !goal.premise || terms.op(secret) != Op::constant ||
          contains(used, secret))
        continue;
      goal.premise->present.insert(goal.premise->present.begin(),
                                   terms.make(terms.symbol("used#0"), {secret}));
      goal.why_unexercised =
          formatted("it holds only because no statement that can run uses {}", terms.stem(secret));
      const auto hides_it = [&](const Variable& variable) { return variable.name == terms.stem(secret); };
      if (const auto other = std::ranges::find_if(program.variables, hides_it);
          other != program.variables.end())
        goal.why_unexercised +=
            formatted("; the {0} of line {1} is another value, and 'query secret {0}' asks about that",
                      other->name, other->place.line);
    }
  }
}

}  // namespace sate::proverif
