// Each firing adds its guard to the system as constraints, and the search goes on from every solved form.
#include "tests/support/reference/search.hpp"

#include <algorithm>

#include "sate/format.hpp"
#include "sate/replay/protocol/replay.hpp"
#include "tests/support/reference/guessing.hpp"
#include "tests/support/reference/solver.hpp"

namespace sate::reference {
namespace {

// A system, and the terms that the variables of a transition or an attack state stand for in it.
struct Instantiation {
  System system;
  Substitution values;
};

class Interleaver {
 public:
  Interleaver(Protocol& protocol, const Options& options, std::size_t steps)
      : protocol_(protocol),
        options_(options),
        terms_(protocol.terms),
        language_(terms_, options.untyped),
        algebra_(language_.algebra),
        solver_(language_, options.intruder_keys, steps),
        tuple_(terms_.symbol("values#")) {
    // A thing is impossible until a solved form leads to it.
    answers_.attacks.assign(protocol.goals.size(), {.impossible = true});
    for (const Role& role : protocol.roles)
      answers_.firings.emplace_back(role.transitions.size(), Answer{.impossible = true});
    for_each_answer([&](const Answer&) { ++without_run_; });
  }

  Answers run() {
    visit(initial_system());
    answers_.finished = true;
    for_each_answer([&](Answer& answer) {
      answer.impossible = answer.impossible && !solver_.is_out_of_steps();
      answers_.finished = answers_.finished && (answer.run || answer.impossible);
    });
    return std::move(answers_);
  }

 private:
  template <class Visit>
  void for_each_answer(Visit visit) {
    std::ranges::for_each(answers_.attacks, visit);
    for (std::vector<Answer>& role : answers_.firings) std::ranges::for_each(role, visit);
  }

  System initial_system() {
    System system;
    std::vector<TermId> known = protocol_.knowledge;
    for (const TermId agent : agents_)
      if (terms_.origin(agent) == Origin::intruder) known.push_back(agent);
    known.push_back(start_signal);
    for (const TermId schema : protocol_.schemas) add_instances(schema, known);
    system.messages.push_back(as_one_message(known, {}));
    for (const Instance& instance : protocol_.instances)
      system.states.push_back(algebra_.normal(instance.state));
    for (const TermId fact : protocol_.facts) system.facts.push_back(algebra_.normal(fact));
    for (std::size_t id = 1; id < terms_.size(); ++id)
      if (const auto term = static_cast<TermId>(id); terms_.origin(term) == Origin::declared)
        note_opaque(term);
    return system;
  }

  // The schema for every choice among the declared agents and a few of the intruder's making. An instance is
  // encrypted under each declared name in it that the intruder does not know from the start.
  void add_instances(TermId schema, std::vector<TermId>& known) {
    const std::vector<TermId> variables = variables_of(terms_, {schema});
    if (variables.empty()) return known.push_back(schema);
    for (const TermId agent : agents_) {
      Substitution choice;
      choice.bind(variables[0], agent);
      const TermId instance = choice.apply(terms_, schema);
      const bool is_public = agent == intruder_name || terms_.origin(agent) == Origin::intruder ||
                             contains(protocol_.knowledge, agent);
      add_instances(is_public ? instance : terms_.make(sym::scrypt, {agent, instance}), known);
    }
  }

  std::vector<TermId> agents_of_schemas() {
    std::vector<TermId> agents;
    if (protocol_.schemas.empty()) return agents;
    for (std::size_t id = 1; id < terms_.size(); ++id)
      if (const auto term = static_cast<TermId>(id); terms_.op(term) == Op::constant &&
                                                     terms_.type(term) == type::agent &&
                                                     terms_.origin(term) == Origin::declared)
        agents.push_back(term);
    for (unsigned number = 1; number <= agents_with_schemas; ++number)
      agents.push_back(terms_.constant(formatted("agent#{}", number), type::agent, Origin::intruder));
    return agents;
  }

  TermId as_one_message(std::vector<TermId> messages, const Substitution& values) {
    for (TermId& message : messages) message = algebra_.value(message, values);
    return algebra_.concatenation(messages);
  }

  void visit(const System& system) {
    for (std::size_t goal = 0; goal < protocol_.goals.size(); ++goal) look_for_attack(system, goal);
    Cases successors;
    for (std::size_t instance = 0; instance < protocol_.instances.size(); ++instance) {
      if (!may_act(system, instance)) continue;
      std::vector<Answer>& answers = answers_.firings[protocol_.instances[instance].role];
      for (std::size_t transition = 0; transition < answers.size(); ++transition)
        for (System& next : solver_.solved_forms(firings(system, instance, transition))) {
          confirm(next, answers[transition], std::nullopt);
          successors.push_back(std::move(next));
        }
    }
    for (const System& next : successors)
      if (without_run_ > 0 && !solver_.is_out_of_steps()) visit(next);
  }

  bool may_act(const System& system, std::size_t instance) const {
    std::vector<std::size_t> started = mapped(system.events, &Event::instance);
    started.push_back(instance);
    make_set(started);
    std::erase_if(started,
                  [&](std::size_t one) { return is_leak(protocol_.roles[protocol_.instances[one].role]); });
    return started.size() <= protocol_.most_runs.value_or(UINT32_MAX);
  }

  unsigned phase_of(const System& system) const {
    unsigned phase = 0;
    for (const Event& event : system.events)
      if (const unsigned own = transition_of(protocol_, {event.instance, event.transition, {}}).phase;
          own != any_phase)
        phase = own;
    return phase;
  }

  void look_for_attack(const System& system, std::size_t goal) {
    const std::vector<AttackState>& attacks = protocol_.goals[goal].attacks;
    for (std::size_t attack = 0; attack < attacks.size() && !answers_.attacks[goal].run; ++attack) {
      Guard guard = attacks[attack].guard;
      if (phase_of(system) > guard.last_phase) continue;
      const std::optional<Guess> guess = guess_in(terms_, guard);
      if (guess) guard.known.clear();
      const std::vector<TermId> variables = valued_variables(terms_, guard);
      Cases cases;
      for (Instantiation& typed : instantiations({system, {}}, variables, false)) {
        typed.system.events.push_back({.values = tuple(variables, typed.values)});
        add_guard(guard, std::move(typed), cases);
      }
      for (const System& solved : solver_.solved_forms(std::move(cases)))
        if (guess)
          try_guesses(solved, *guess, Violation{goal, attack, {}});
        else
          confirm(solved, answers_.attacks[goal], Violation{goal, attack, {}});
    }
  }

  TermId tuple(const std::vector<TermId>& variables, const Substitution& values) {
    return algebra_.value(terms_.make(tuple_, variables), values);
  }

  // Types.

  // A constant of a compound type has that type without having its shape.
  void note_opaque(TermId term) {
    if (terms_.op(term) == Op::constant && !terms_.args(terms_.type(term)).empty()) add_once(opaque_, term);
  }

  // Terms with new variables, whose instances are the values of the type.
  std::vector<TermId> shapes(System& system, TermId type, bool universal) {
    if (algebra_.takes_anything(type)) type = type::message;
    const std::span<const TermId> parts = terms_.args(type);
    if (parts.empty() || terms_.head(type) == sym::set)
      return {universal ? language_.universal(system, type) : language_.variable(system, type)};
    if (terms_.head(type) == sym::enumeration) return {parts.begin(), parts.end()};
    std::vector<TermId> found;
    for (const TermId constant : opaque_)
      if (terms_.type(constant) == type) found.push_back(constant);
    for (const TermId first : shapes(system, parts[0], universal)) {
      if (parts.size() == 1)
        found.push_back(algebra_.inverse(first));
      else
        for (const TermId second : shapes(system, parts[1], universal))
          found.push_back(terms_.make(terms_.head(type), {first, second}));
    }
    return found;
  }

  // Each way to give a shape to those of the variables that stand for nothing yet.
  std::vector<Instantiation> instantiations(Instantiation start, const std::vector<TermId>& variables,
                                            bool universal) {
    std::vector<Instantiation> all;
    all.push_back(std::move(start));
    for (const TermId variable : variables) {
      if (all[0].values.find(variable) != no_term) continue;
      for (std::size_t position = 0, count = all.size(); position < count; ++position) {
        const std::vector<TermId> choices = shapes(all[position].system, terms_.type(variable), universal);
        for (const TermId choice : std::span(choices).subspan(1)) {
          all.push_back(all[position]);
          all.back().values.bind(variable, choice);
        }
        all[position].values.bind(variable, choices[0]);
      }
    }
    return all;
  }

  bool surely_has_type(TermId value, TermId type) {
    if (terms_.is_ground(value)) return algebra_.has_type(value, type);
    return algebra_.takes_anything(type) || language_.has_sort(value, type);
  }

  // Firing.

  Cases firings(const System& system, std::size_t instance, std::size_t number) {
    const Transition& transition = transition_of(protocol_, {instance, number, {}});
    const auto turn = std::ranges::count_if(system.events, [&](const Event& event) {
      return event.instance == instance && event.transition == number;
    });
    const TermId state = system.states[instance];
    if (turn >= options_.loops.value_or(default_protocol_loops) || transition.phase < phase_of(system))
      return {};
    Substitution values;
    for (std::size_t slot = 0; slot < terms_.args(state).size(); ++slot) {
      const TermId pattern = terms_.arg(transition.before, slot);
      const TermId value = terms_.arg(state, slot);
      if (terms_.is_ground(pattern) && !language_.may_equal(algebra_.normal(pattern), value)) return {};
      if (terms_.is_variable(pattern) && values.find(pattern) == no_term &&
          surely_has_type(value, terms_.type(pattern)))
        values.bind(pattern, value);
    }
    for (const TermId variable : transition.fresh) {
      const std::string name = formatted("{}#{}.{}.{}", terms_.name(variable), instance, number, turn);
      const TermId nonce = terms_.constant(name, terms_.type(variable), Origin::fresh);
      if (!algebra_.has_type(nonce, terms_.type(variable))) return {};
      note_opaque(nonce);
      values.bind(variable, nonce);
    }
    const std::vector<TermId> variables = valued_variables(terms_, transition);
    Cases cases;
    for (Instantiation& typed : instantiations({system, values}, variables, false)) {
      values = typed.values;
      typed.system.events.push_back({instance, number, tuple(variables, values)});
      typed.system.equations.push_back({algebra_.value(transition.before, values), state});
      Cases enabled;
      add_guard(transition.guard, std::move(typed), enabled);
      add_effects(transition, instance, values, std::move(enabled), cases);
    }
    return cases;
  }

  void add_guard(const Guard& guard, Instantiation typed, Cases& cases) {
    System& system = typed.system;
    const auto value = [&](TermId pattern) { return algebra_.value(pattern, typed.values); };
    for (const TermId message : guard.known)
      system.constraints.push_back({system.messages.size(), value(message)});
    for (const auto& [left, right] : guard.equal) system.equations.push_back({value(left), value(right)});
    for (const Comparison& sides : guard.unequal) forbid(typed, sides);
    for (const TermId pattern : guard.absent)
      for (const TermId fact : system.facts)
        if (terms_.head(fact) == terms_.head(pattern)) forbid(typed, {pattern, no_term}, fact);
    for (const Justification& justification : guard.unless) forbid(typed, justification, {});
    Cases matched;
    matched.push_back(std::move(system));
    for (const TermId pattern : guard.present) {
      const TermId wanted = value(pattern);
      for (const System& earlier : std::exchange(matched, {}))
        for (const TermId fact : earlier.facts)
          if (language_.may_equal(wanted, fact))
            matched.emplace_back(earlier).equations.push_back({wanted, fact});
    }
    std::ranges::move(matched, std::back_inserter(cases));
  }

  // The sides must differ for each shape of their universal variables. A `fact` replaces the right side.
  void forbid(Instantiation& typed, const Comparison& sides, TermId fact = no_term) {
    System& system = typed.system;
    const std::vector<TermId> variables = variables_of(terms_, {sides.left, sides.right});
    for (const Instantiation& each : instantiations({{}, typed.values}, variables, true)) {
      const TermId left = algebra_.value(sides.left, each.values);
      const TermId right = fact != no_term ? fact : algebra_.value(sides.right, each.values);
      if (language_.may_equal(left, right)) system.disequations.push_back({left, right});
    }
  }

  // A justification fails for each choice of a fact for each event and of a member for each membership, if
  // the facts are in order. `chosen` has the positions of those.
  void forbid(Instantiation& typed, const Justification& justification, std::vector<std::size_t> chosen) {
    const auto& [events, order, memberships, injective] = justification;
    const std::vector<TermId>& facts = typed.system.facts;
    if (const std::size_t next = chosen.size(); next < events.size() + memberships.size()) {
      const bool is_event = next < events.size();
      const std::size_t choices = is_event ? facts.size() : memberships[next - events.size()].members.size();
      for (chosen.push_back(0); chosen.back() < choices; ++chosen.back())
        if (!is_event || terms_.head(facts[chosen.back()]) == terms_.head(events[next]))
          forbid(typed, justification, chosen);
      return;
    }
    for (const auto [earlier, later] : order)
      if (chosen[earlier] >= chosen[later]) return;
    for (const std::size_t one : injective)
      for (const std::size_t other : injective)
        if (one != other && chosen[one] == chosen[other]) return;
    std::vector<TermId> asked = events;
    std::vector<TermId> offered;
    for (const std::size_t position : std::span(chosen).first(events.size()))
      offered.push_back(facts[position]);
    for (const auto& [element, members] : memberships) {
      offered.push_back(members[chosen[asked.size()]]);
      asked.push_back(element);
    }
    // The facts have the system's variables, which stay as they are.
    Instantiation each{{}, typed.values};
    for (const TermId variable : variables_of(terms_, events))
      if (each.values.find(variable) == no_term)
        each.values.bind(variable, language_.universal(each.system, type::message));
    const TermId left = tuple(asked, each.values);
    const TermId right = tuple(offered, each.values);
    if (language_.may_equal(left, right)) typed.system.disequations.push_back({left, right});
  }

  void add_effects(const Transition& transition, std::size_t instance, const Substitution& values,
                   Cases enabled, Cases& cases) {
    for (const TermId pattern : transition.deletes)
      for (System& system : std::exchange(enabled, {}))
        remove_fact(algebra_.value(pattern, values), std::move(system), 0, enabled);
    for (System& system : enabled) {
      system.states[instance] = algebra_.value(transition.after, values);
      if (!transition.sends.empty()) system.messages.push_back(as_one_message(transition.sends, values));
      for (const TermId fact : transition.adds) add_once(system.facts, algebra_.value(fact, values));
      cases.push_back(std::move(system));
    }
  }

  // Each fact from `position` on equals the deleted one and goes, or differs and stays.
  void remove_fact(TermId deleted, System system, std::size_t position, Cases& cases) {
    while (position < system.facts.size() && !language_.may_equal(deleted, system.facts[position]))
      ++position;
    if (position == system.facts.size()) return cases.push_back(std::move(system));
    System equal = system;
    equal.equations.push_back({deleted, system.facts[position]});
    equal.facts = without(system.facts, position);
    remove_fact(deleted, std::move(equal), position, cases);
    system.disequations.push_back({deleted, system.facts[position]});
    remove_fact(deleted, std::move(system), position + 1, cases);
  }

  // From a solved form to a run.

  void confirm(const System& solved, Answer& answer, const std::optional<Violation>& violation) {
    answer.impossible = false;
    for (const bool fills_bags : {true, false}) {
      if (answer.run) return;
      const System ground = grounded(solved, fills_bags);
      if (solver_.is_contradictory(ground)) continue;
      Run run = run_of(ground, violation);
      if (Execution(protocol_, algebra_, options_, budget_).replay(run)) continue;
      answer.run = std::move(run);
      --without_run_;
    }
  }

  // Whether a guess can be tested depends on the values that are still open. These are tried: all new, and
  // all equal to one constant that the intruder knows. So a system with any such value settles nothing.
  void try_guesses(const System& solved, Guess guess, const Violation& violation) {
    Answer& answer = answers_.attacks[violation.goal];
    const std::vector<TermId> open = variables_of(terms_, mapped(solved.events, &Event::values));
    answer.impossible = answer.impossible && open.empty();
    std::vector<System> choices{solved};
    for (const TermId constant : open.empty() ? open : protocol_.knowledge) {
      System& chosen = choices.emplace_back(solved);
      for (const TermId variable : open)
        if (!language_.is_bag(variable) && algebra_.has_type(constant, terms_.type(variable)))
          language_.bind(chosen, variable, constant);
    }
    for (const System& chosen : choices) {
      const System ground = grounded(chosen, true);
      if (answer.run || solver_.is_contradictory(ground)) continue;
      Run run = run_of(ground, violation);
      Execution execution(protocol_, algebra_, options_, budget_);
      if (execution.replay({.firings = run.firings})) {
        answer.impossible = false;
      } else if (has_test(protocol_, run, guess, execution.facts(), algebra_)) {
        answer = {.run = std::move(run)};
        --without_run_;
      }
    }
  }

  // Each variable gets a new value of the intruder's. A bag gets one too, or none.
  System grounded(System system, bool fills_bags) {
    std::vector<TermId> variables;
    for (const Event& event : system.events) terms_.collect_variables(event.values, variables);
    for (const TermId variable : variables) {
      const auto is_asked = [&](TermId target) {
        return std::ranges::count(system.constraints, target, &Constraint::target) != 0;
      };
      std::vector<TermId> values{language_.invented(variable)};
      if (language_.is_bag(variable)) {
        const bool needs_inverse = is_asked(algebra_.inverse(variable));
        if (needs_inverse) values = language_.inverses(values);
        if (!fills_bags || (needs_inverse && is_asked(variable) && !options_.intruder_keys)) values.clear();
      }
      language_.bind(system, variable, values);
    }
    return system;
  }

  Run run_of(const System& ground, const std::optional<Violation>& violation) {
    const auto values_of = [&](const std::vector<TermId>& variables, const Event& event) {
      Substitution values;
      for (std::size_t position = 0; position < variables.size(); ++position)
        values.bind(variables[position], terms_.arg(event.values, position));
      return values;
    };
    Run run{{}, violation};
    for (const Event& event : std::span(ground.events).first(ground.events.size() - (violation ? 1 : 0))) {
      Firing& firing = run.firings.emplace_back(Firing{event.instance, event.transition, {}});
      firing.values = values_of(valued_variables(terms_, transition_of(protocol_, firing)), event);
    }
    if (violation) {
      const Guard& guard = protocol_.goals[violation->goal].attacks[violation->attack].guard;
      run.violation->values = values_of(valued_variables(terms_, guard), ground.events.back());
    }
    return run;
  }

  Protocol& protocol_;
  const Options& options_;
  Terms& terms_;
  Language language_;
  Algebra& algebra_;
  ConstraintSolver solver_;
  Symbol tuple_;
  Budget budget_;
  std::vector<TermId> opaque_;
  std::vector<TermId> agents_ = agents_of_schemas();
  Answers answers_;
  std::size_t without_run_ = 0;
};

}  // namespace

Answers search(Protocol& protocol, const Options& options, std::size_t steps) {
  return Interleaver(protocol, options_for(protocol, options), steps).run();
}

}  // namespace sate::reference
