// The situations of the honest run come first, then those behind transitions that can fire, and last those
// behind a dead one. So the first situation of a transition is the one to explain it by.
#include "engine/diagnosis/situations.hpp"

#include <set>

#include "sate/format.hpp"
#include "sate/logic/agreement.hpp"

namespace sate::causal {

const Situation* Situation::blocker() const {
  const Situation* first_dead = nullptr;
  const Situation* first_lacking = nullptr;
  for (const Situation* step = this; step != nullptr; step = step->previous) {
    if (step->is_dead) first_dead = step;
    if (!step->is_in_honest_run) first_lacking = step;
  }
  return first_dead != nullptr ? first_dead : first_lacking;
}

Situations::Situations(CheckContext& context, const Coverage& coverage, const HonestRun& honest)
    : context_(context), coverage_(coverage) {
  for (const Location& location : honest.search().scenario().locations)
    add_once(instances_, location.instance);
  const Run run = honest.run();
  for (const std::size_t instance : instances_) follow_honest_run(instance, run);
  for (const bool passes_dead : {false, true})
    for (const std::size_t instance : instances_) explore(instance, passes_dead);
}

TermId Situations::value(const Situation& situation, TermId pattern) const {
  return context_.theory.normal(situation.values.apply(terms_, pattern));
}

TermId Situations::state_after(const Situation* situation, std::size_t instance) const {
  return situation == nullptr ? context_.theory.normal(protocol_.instances[instance].state)
                              : value(*situation, situation->transition->after);
}

Situation& Situations::add(std::size_t instance, std::size_t number, TermId state,
                           const Situation* previous) {
  const std::size_t role = protocol_.instances[instance].role;
  return all_.emplace_back(Situation{.instance = instance,
                                     .role = role,
                                     .number = number,
                                     .transition = &protocol_.roles[role].transitions[number],
                                     .state = state,
                                     .previous = previous,
                                     .is_dead = coverage_.transitions[role][number] == Seen::never_happens});
}

void Situations::follow_honest_run(std::size_t instance, const Run& run) {
  const Situation* last = nullptr;
  for (const Firing& firing : run.firings) {
    if (firing.instance != instance) continue;
    Situation& next = add(instance, firing.transition, state_after(last, instance), last);
    next.values = firing.values;
    next.is_in_honest_run = true;
    last = &next;
  }
}

void Situations::add_unknown_values(Situation& situation) {
  const Transition& transition = *situation.transition;
  Substitution& values = situation.values;
  // A slot is a variable or a constant, except in IF, where it may be any pattern.
  for (std::size_t slot = 0; slot < terms_.args(situation.state).size(); ++slot)
    if (const TermId held = terms_.arg(transition.before, slot); terms_.is_variable(held))
      values.bind(held, terms_.arg(situation.state, slot));
  if (const std::optional<Template>& started = protocol_.roles[situation.role].session_template)
    for (const auto [variable, usual] : started->parameters) values.bind(variable, usual);
  TermList variables;
  for_each_term(transition, [&](TermId term) { terms_.collect_variables(term, variables); });
  for (const TermId variable : variables) {
    if (values.find(variable) != no_term) continue;
    const std::string name = formatted("{}#s{}.{}", terms_.stem(variable), all_.size(), values.size());
    const TermId type = context_.theory.untyped ? type::message : terms_.type(variable);
    values.bind(variable, contains(transition.fresh, variable)
                              ? terms_.constant(name, terms_.type(variable), Origin::fresh)
                              : terms_.variable(name, type));
  }
}

// A transition is visited once for each choice of the constants that some transition asks for.
void Situations::explore(std::size_t instance, bool passes_dead) {
  constexpr std::size_t most_of_an_instance = 2'000;
  const std::vector<Transition>& transitions =
      protocol_.roles[protocol_.instances[instance].role].transitions;
  std::vector<std::size_t> tested;
  for (const Transition& transition : transitions)
    for (std::size_t slot = 0; slot < terms_.args(transition.before).size(); ++slot)
      if (terms_.op(terms_.arg(transition.before, slot)) == Op::constant) add_once(tested, slot);
  std::set<std::pair<std::size_t, TermList>> visited;
  const auto is_new = [&](std::size_t number, TermId state) {
    const auto control = [&](std::size_t slot) {
      const TermId held = terms_.arg(state, slot);
      return terms_.op(held) == Op::constant && terms_.origin(held) == Origin::declared ? held : no_term;
    };
    return visited.emplace(number, mapped(tested, control)).second;
  };

  std::vector<const Situation*> queue{nullptr};
  for (const Situation& known : all_)
    if (known.instance == instance && is_new(known.number, known.state)) queue.push_back(&known);
  std::ranges::reverse(queue);  // the end of the honest run first
  for (std::size_t next = 0; next < queue.size() && queue.size() < most_of_an_instance; ++next) {
    context_.budget.poll();
    if (queue[next] != nullptr && queue[next]->is_dead && !passes_dead) continue;
    const TermId state = state_after(queue[next], instance);
    for (std::size_t number = 0; number < transitions.size(); ++number) {
      if (!may_agree(terms_, transitions[number].before, state) || !is_new(number, state)) continue;
      add_unknown_values(add(instance, number, state, queue[next]));
      queue.push_back(&all_.back());
    }
  }
}

const Situation* Situations::of(std::size_t role, std::size_t transition) const {
  const auto found = std::ranges::find_if(all_, [&](const Situation& situation) {
    return situation.role == role && situation.number == transition;
  });
  return found == all_.end() ? nullptr : &*found;
}

TermList Situations::states_of(std::size_t role) const {
  TermList states;
  for (const std::size_t instance : instances_)
    if (protocol_.instances[instance].role == role) states.push_back(state_after(nullptr, instance));
  for (const Situation& situation : all_)
    if (situation.role == role) states.push_back(state_after(&situation, situation.instance));
  return states;
}

}  // namespace sate::causal
