// A solution speaks of events and of the scenario's variables. Here it is put back into the protocol's terms.
#include "engine/causal/scope_search.hpp"

#include "engine/trace/protocol_trace.hpp"
#include "sate/format.hpp"
#include "sate/goal_choice.hpp"
#include "sate/replay/protocol/replay.hpp"
#include "symbolic/unrolling/symmetry.hpp"

namespace sate::causal {

CheckContext::CheckContext(const Protocol& source, const Options& chosen, Budget& limits)
    : protocol(source),
      options(options_for(source, chosen)),
      budget(limits),
      theory(protocol.terms, options.untyped),
      loops(options.loops.value_or(default_protocol_loops)),
      selected(chosen_goals(source.goals, options.goals,
                            [&](const Goal& goal) { return source.terms.name(goal.label); })) {}

std::vector<InstanceClass> all_instances(const CheckContext& context) {
  return context.options.uses(Reduction::symmetry) ? equal_instances(context.protocol)
                                                   : single_instances(context.protocol);
}

std::vector<InstanceClass> first_of_each(std::vector<InstanceClass> classes) {
  for (InstanceClass& members : classes) members.resize(1);
  return classes;
}

ScopeSearch::ScopeSearch(CheckContext& context, const Scope& scope)
    : context_(context),
      unrolling_(context.protocol.terms, context.options.untyped && !scope.is_typed),
      scenario_(
          unroll(context.protocol, unrolling_, scope.classes,
                 {scope.loops, scope.network == Network::passive, context.options.uses(Reduction::symmetry)},
                 context.budget)) {
  if (scope.network != Network::passive)
    context.has_cut_loop = std::ranges::any_of(scenario_.locations, &Location::at_bound);
}

std::vector<EventId> ScopeSearch::queries(Event::Kind kind, std::size_t goal) const {
  return positions_where<EventId>(scenario_.events.size(), [&](EventId id) {
    return scenario_.events[id].kind == kind && scenario_.events[id].owner == goal;
  });
}

std::vector<EventId> ScopeSearch::iterations(std::size_t role, std::size_t transition) const {
  return positions_where<EventId>(scenario_.events.size(), [&](EventId id) {
    const Event& event = scenario_.events[id];
    return event.kind == Event::Kind::step && event.rule == transition && scenario_.is_original(id) &&
           context_.protocol.instances[event.owner].role == role;
  });
}

TermId ScopeSearch::value_in(const Solution& solution, TermId term) const {
  return context_.theory.rebuilt(term, [&](TermId leaf) {
    const auto value = solution.values.find(leaf);
    if (value != solution.values.end()) leaf = value->second;
    const auto id = scenario_.ids.find(leaf);
    return id == scenario_.ids.end() ? leaf : id->second;
  });
}

// An event does not know the values that its transition only passes on, so those come from the state.
Run ScopeSearch::run_of(const Solution& solution) const {
  Protocol& protocol = context_.protocol;
  TermList states = mapped(protocol.instances, &Instance::state);
  Run run;
  for (const EventId id : solution.events) {
    const Event& event = scenario_.events[id];
    if (event.kind != Event::Kind::step && event.kind != Event::Kind::attack) continue;
    Substitution values;
    const Transition* transition = nullptr;
    if (event.kind == Event::Kind::step) {
      transition = &protocol.roles[protocol.instances[event.owner].role].transitions[event.rule];
      for (std::size_t slot = 0; slot < protocol.terms.args(transition->before).size(); ++slot)
        if (const TermId held = protocol.terms.arg(transition->before, slot);
            protocol.terms.is_variable(held))
          values.bind(held, protocol.terms.arg(states[event.owner], slot));
    }
    for (const auto& [variable, value] : event.values)
      if (values.find(variable) == no_term) values.bind(variable, value_in(solution, value));
    if (transition == nullptr) {
      run.violation = {event.owner, event.rule, std::move(values)};
    } else {
      states[event.owner] = values.apply(protocol.terms, transition->after);
      run.firings.push_back({event.owner, event.rule, std::move(values)});
    }
  }
  return run;
}

void lower_loop_bound(CheckContext& context, unsigned loops, TooManyPaths overflow) {
  const Role& role = context.protocol.roles[context.protocol.instances[overflow.instance].role];
  if (loops <= 1)
    throw LimitReached(Stop::memory, formatted("role {} has too many paths to unroll", role.name));
  context.loops = loops > 8 ? loops / 2 : loops - 1;
}

std::vector<ReplayedAttack> replayed_attacks(CheckContext& context, const Run& attack,
                                             std::vector<std::size_t> open) {
  constexpr std::size_t few_goals = 16;  // each gets a search of its own, which may find a shorter attack
  const Budget unlimited;                // an attack that was found in time is not lost to the limit
  Protocol& protocol = context.protocol;
  const Options& options = context.options;
  const Run run =
      with_genuine_parts(protocol, shortened(protocol, attack, options, unlimited), options, unlimited);
  std::vector<Violation> violations{run.violation.value()};
  std::erase(open, violations[0].goal);
  if (open.size() > few_goals)
    append_all(violations, further_violations(protocol, run, open, options, unlimited));
  std::vector<ReplayedAttack> replayed;
  for (Trace& trace : attack_traces(protocol, run, violations, options, unlimited))
    replayed.push_back({violations[replayed.size()].goal, std::move(trace)});
  return replayed;
}

}  // namespace sate::causal
