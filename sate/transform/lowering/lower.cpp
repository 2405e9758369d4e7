// Puts the specialised transitions, the goals and the intruder's rules together as one problem.
#include "sate/transform/lowering/lower.hpp"

#include <algorithm>

#include "sate/format.hpp"
#include "sate/lists.hpp"
#include "sate/replay/protocol/replay.hpp"
#include "sate/transform/lowering/deduction.hpp"
#include "sate/transform/lowering/specialise.hpp"
#include "sate/transform/lowering/values.hpp"

namespace sate {
namespace lowering {
namespace {

constexpr std::string_view use_causal = "the causal encoding, which is the default, checks this model";

TermId first_message_variable(const Terms& terms, const std::vector<Move>& moves,
                              const std::vector<Guard>& custom) {
  std::vector<TermId> variables;
  const auto collect = [&](TermId term) { terms.collect_variables(term, variables); };
  for (const Move& move : moves) for_each_term(move.body, collect);
  for (const Guard& guard : custom) for_each_guard_term(guard, collect);
  const auto found =
      std::ranges::find_if(variables, [&](TermId term) { return is_message_variable(terms, term); });
  return found == variables.end() ? no_term : *found;
}

class Assembler {
 public:
  Assembler(Lowering& lowering, const Options& options, const Budget& budget)
      : lowering_(lowering),
        protocol_(lowering.protocol),
        problem_(lowering.problem),
        terms_(protocol_.terms),
        options_(options),
        budget_(budget),
        loops_(options.loops.value_or(default_protocol_loops)),
        algebra_(terms_, false),
        problem_names_(lowering),
        moves_(specialise(protocol_, loops_, budget)),
        custom_(custom_attack_states()),
        message_variable_(first_message_variable(terms_, moves_.moves, custom_)),
        deduction_(terms_, problem_names_, message_variable_ != no_term, budget) {}

  void assemble() {
    add_initial_state();
    for (const Move& move : moves_.moves)
      for_each_term(move.body, [&](TermId term) { note_constants(term); });
    for (const Move& move : moves_.moves) add_rule(move);
    for (const Goal& goal : protocol_.goals) add_goal(goal);
    for (const IntruderRule& rule : deduction_.rules())
      problem_.rules.push_back(rule_of(rule.name, {}, rule.pre, rule.add, {}));
    if (!moves_.exhausted.empty())
      problem_.bounds.push_back({Bound::loops, loops_, fluents(moves_.exhausted)});
    problem_.assumptions = {Result::typed_model};
    if (message_variable_ == no_term) message_variable_ = deduction_.new_variable;
    if (message_variable_ != no_term)
      problem_.caveats.push_back(
          formatted("the step encodings give a variable of type message, such as {}, only atoms and the "
                    "protocol's own shapes",
                    terms_.stem(message_variable_)));
  }

 private:
  std::vector<Guard> custom_attack_states() {
    std::vector<Guard> guards;
    for (const Goal& goal : protocol_.goals)
      for (AttackState attack : goal.attacks)
        if (goal.kind == Goal::Kind::other && specialise(terms_, attack.guard, budget_))
          guards.push_back(std::move(attack.guard));
    return guards;
  }

  void note_constants(TermId term) {
    for_each_subterm(terms_, term, [&](TermId part) {
      if (terms_.op(part) != Op::constant || !noted_.insert(part).second) return;
      constants_.push_back(part);
      if (is_compound_type(terms_, terms_.type(part)))
        problem_.caveats.push_back(formatted(
            "the step encodings let no variable of a compound type take the atom {}", terms_.name(part)));
    });
  }

  // What is sent or stored may end up in a `message` variable, or be a secret.
  void note_output(TermId term) {
    if (terms_.head(term) == sym::secret && !terms_.args(term).empty())
      deduction_.make_buildable(terms_.arg(term, 0));
    if (message_variable_ == no_term) return;
    for_each_subterm(terms_, term, [&](TermId part) {
      if (part == term && terms_.op(part) == Op::other) return;
      problem_names_.admit_as_message(part);
      deduction_.make_openable(part);
    });
  }

  void add_initial_state() {
    const IntruderValues own = intruder_values(terms_, moves_.moves, custom_);
    if (!own.enough)
      problem_.caveats.emplace_back(
          "the step encodings let the intruder make up only a few values of each type");
    std::vector<TermId> known{intruder_name, start_signal};
    for (const TermId message : protocol_.knowledge) known.push_back(algebra_.normal(message));
    for (const TermId value : own.constants) {
      known.push_back(value);
      if (options_.intruder_keys && terms_.type(value) == type::public_key)
        known.push_back(algebra_.inverse(value));
    }
    std::vector<TermId> facts = moves_.states;
    for (const TermId fact : protocol_.facts) facts.push_back(algebra_.normal(fact));
    for (const auto* list : {&known, &facts})
      for (const TermId term : *list) {
        note_constants(term);
        note_output(term);
      }
    for (const TermId message : known) deduction_.give(message, facts);
    problem_.initial = fluents(facts);
  }

  std::vector<TermId> fluents(const std::vector<TermId>& facts) {
    return mapped(facts, [&](TermId fact) { return problem_names_.fluent(fact); });
  }

  // SATE's free variables have no type, so a typed one is replaced by each of its values in turn.
  std::vector<TermId> typed_instances(TermId term, const std::vector<TermId>& bound) {
    std::vector<TermId> instances{term};
    for (const TermId variable : variables_of(terms_, {term})) {
      if (is_message_variable(terms_, variable) || contains(bound, variable)) continue;
      std::vector<TermId> next;
      for (const TermId constant : constants_) {
        if (!algebra_.has_type(constant, terms_.type(variable))) continue;
        budget_.poll();
        Substitution value;
        value.bind(variable, constant);
        for (const TermId instance : instances) next.push_back(value.apply(terms_, instance));
      }
      instances = std::move(next);
    }
    return instances;
  }

  Formula comparison(Formula::Kind kind, TermId left, TermId right) {
    return {kind, problem_names_.term(left), problem_names_.term(right), {}};
  }

  // SATE does not know that inv(inv(k)) is k, so a `message` variable under inv must not be an inverse.
  Formula condition(const Guard& guard, const std::vector<TermId>& bound, std::vector<TermId> mentioned) {
    Formula all;
    for (const auto& [left, right] : guard.equal)
      all.parts.push_back(comparison(Formula::Kind::equal, left, right));
    for (const auto& [left, right] : guard.unequal)
      for (const TermId both : typed_instances(terms_.make(sym::pair, {left, right}), bound))
        all.parts.push_back(comparison(Formula::Kind::unequal, terms_.arg(both, 0), terms_.arg(both, 1)));
    for_each_guard_term(guard, [&](TermId term) { mentioned.push_back(term); });
    const auto any_inverse = [&] { return algebra_.inverse(terms_.variable("AnyKey#", type::message)); };
    for (const TermId inverse : subterms_with(terms_, Op::inv, mentioned))
      if (is_message_variable(terms_, terms_.arg(inverse, 0)))
        all.parts.push_back(comparison(Formula::Kind::unequal, terms_.arg(inverse, 0), any_inverse()));
    return all;
  }

  std::vector<TermId> absent_fluents(const Guard& guard, const std::vector<TermId>& bound) {
    std::vector<TermId> absent;
    for (const TermId fact : guard.absent) append_all(absent, fluents(typed_instances(fact, bound)));
    return absent;
  }

  Rule rule_of(std::string_view name, const Guard& guard, const std::vector<TermId>& pre,
               const std::vector<TermId>& add, const std::vector<TermId>& del) {
    budget_.poll();
    std::vector<TermId> mentioned = pre;
    for (const auto* list : {&add, &del}) mentioned.insert(mentioned.end(), list->begin(), list->end());
    for (const auto& [left, right] : guard.equal) mentioned.insert(mentioned.end(), {left, right});
    const std::vector<TermId> variables = variables_of(terms_, mentioned);
    return {.action = problem_names_.action(name, variables),
            .condition = condition(guard, variables, mentioned),
            .pre = fluents(pre),
            .absent = absent_fluents(guard, variables),
            .add = fluents(add),
            .del = fluents(del)};
  }

  // A variable that nothing constrains could take a fresh value before that is made.
  void require_sources(const Transition& body, const std::vector<TermId>& pre) const {
    std::vector<TermId> sources = pre;
    for (const auto& [left, right] : body.guard.equal) sources.insert(sources.end(), {left, right});
    const std::vector<TermId> bound = variables_of(terms_, sources);
    for (const TermId variable : valued_variables(terms_, body))
      if (!contains(bound, variable))
        throw InputError(
            body.place,
            formatted("the step encodings need a source for the value of {}", terms_.name(variable)),
            std::string(use_causal));
  }

  void add_rule(const Move& move) {
    const Transition& body = move.body;
    std::vector<TermId> pre{body.before};
    std::vector<TermId> add{body.after};
    std::vector<TermId> del{body.before};
    append_all(pre, body.guard.present);
    append_all(add, body.adds);
    append_all(del, body.deletes);
    for (const TermId fact : add) note_output(fact);
    for (const TermId message : body.guard.known) deduction_.need(message, pre);
    for (const TermId message : body.sends) {
      note_output(message);
      deduction_.give(message, add);
    }
    require_sources(body, pre);
    const Instance& instance = protocol_.instances[move.origin.instance];
    const std::string name =
        formatted("{}_{}_step_{}{}", protocol_.roles[instance.role].name, terms_.name(instance.id),
                  body.label, move.turn == 0 ? "" : formatted("_turn_{}", move.turn + 1));
    problem_.rules.push_back(rule_of(name, body.guard, pre, add, del));
    problem_.rules.back().place = body.place;
    lowering_.firings.push_back(move.origin);
  }

  void add_goal(const Goal& goal) {
    Formula any{.kind = Formula::Kind::any};
    std::vector<Substitution>& patterns = lowering_.attacks.emplace_back();
    for (AttackState attack : goal.attacks) {
      std::optional<Substitution> values = specialise(terms_, attack.guard, budget_);
      any.parts.push_back(values ? attack_formula(attack.guard, goal.kind)
                                 : Formula{.kind = Formula::Kind::any});
      patterns.push_back(values.value_or(Substitution()));
    }
    problem_.goals.push_back({goal.name, goal.place, std::move(any)});
  }

  Formula attack_formula(const Guard& guard, Goal::Kind kind) {
    std::vector<TermId> present = guard.present;
    for (const TermId message : guard.known) deduction_.need(message, present);
    const std::vector<TermId> bound = valued_variables(terms_, guard);
    if (kind == Goal::Kind::other)
      for (const TermId variable : bound)
        if (!is_message_variable(terms_, variable)) present.push_back(type_test(variable));
    Formula all;
    for (const TermId fluent : fluents(present)) all.parts.push_back({Formula::Kind::present, fluent});
    for (const TermId fluent : absent_fluents(guard, bound))
      all.parts.push_back({Formula::Kind::absent, fluent});
    append_all(all.parts, condition(guard, bound, {}).parts);
    return all;
  }

  // A goal's variables have no sort, so the initial state lists the values of their types.
  TermId type_test(TermId variable) {
    const TermId type = terms_.type(variable);
    const TermId test = terms_.make(terms_.symbol(formatted("is#{}", terms_.show(type))), {variable});
    if (noted_.insert(type).second) append_all(problem_.initial, fluents(typed_instances(test, {})));
    return test;
  }

  Lowering& lowering_;
  Protocol& protocol_;
  Problem& problem_;
  Terms& terms_;
  const Options& options_;
  const Budget& budget_;
  unsigned loops_;
  Algebra algebra_;
  ProblemNames problem_names_;
  Moves moves_;
  std::vector<Guard> custom_;
  TermId message_variable_;
  DeductionRules deduction_;
  IdSet<TermId> noted_;
  std::vector<TermId> constants_;
};

}  // namespace
}  // namespace lowering

std::optional<Diagnostic> lowering_obstacle(const Protocol& protocol, const Options& options) {
  std::optional<Diagnostic> obstacle;
  const auto refuse = [&](Place place, std::string_view what) {
    if (!obstacle)
      obstacle = {place, formatted("SATE and the step encodings cannot express {}", what),
                  std::string(lowering::use_causal)};
  };
  const auto inspect = [&](TermId term, Place place) {
    for_each_subterm(protocol.terms, term, [&](TermId part) {
      if (protocol.terms.op(part) == Op::xor_ || part == xor_zero) refuse(place, "xor");
      if (protocol.terms.op(part) == Op::exp) refuse(place, "exp");
    });
  };
  if (has_templates(protocol)) refuse({}, "the session templates of AnB and SPDL");
  if (options.untyped) refuse({}, "the untyped model");
  if (phases_of(protocol).size() > 1) refuse({}, "phases");
  for (const Instance& instance : protocol.instances) {
    for (const Transition& transition : protocol.roles[instance.role].transitions)
      for_each_term(transition, [&](TermId term) { inspect(term, transition.place); });
    inspect(instance.state, protocol.roles[instance.role].place);
  }
  for (const Goal& goal : protocol.goals)
    for (const AttackState& attack : goal.attacks) {
      if (!attack.guard.unless.empty()) refuse(goal.place, "a goal with other alternatives than a witness");
      for_each_guard_term(attack.guard, [&](TermId term) { inspect(term, goal.place); });
    }
  for (const TermId message : protocol.knowledge) inspect(message, {});
  for (const TermId fact : protocol.facts) inspect(fact, {});
  return obstacle;
}

Lowering lower(const Protocol& protocol, const Options& options, const Budget& budget) {
  if (const std::optional<Diagnostic> obstacle = lowering_obstacle(protocol, options))
    throw InputError(std::vector{*obstacle});
  Lowering result{.protocol = protocol};
  lowering::Assembler(result, options, budget).assemble();
  return result;
}

}  // namespace sate
