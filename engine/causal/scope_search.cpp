#include "engine/causal/scope_search.hpp"

#include "engine/trace/protocol_trace.hpp"
#include "sate/goal_choice.hpp"
#include "sate/replay/protocol/source.hpp"
#include "symbolic/unrolling/solution.hpp"
#include "symbolic/unrolling/symmetry.hpp"

namespace sate::causal {

CheckContext::CheckContext(const Protocol& source, const Options& chosen, Budget& limits)
    : protocol(source),
      options(options_for(source, chosen)),
      budget(limits),
      theory(protocol.terms, options.untyped),
      loops(options.loops.value_or(default_protocol_loops)),
      selected(chosen_goals(source, options.goals)) {}

std::vector<InstanceClass> all_instances(const CheckContext& context) {
  return instance_classes(context.protocol, context.options);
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
                 {scope.loops, scope.network != Network::intruder, context.options.uses(Reduction::symmetry)},
                 context.budget)) {
  if (scope.network == Network::intruder)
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
  return symbolic::value_in(solution, term, scenario_, context_.theory);
}

Run ScopeSearch::run_of(const Solution& solution) const {
  return symbolic::run_of(solution, context_.protocol, scenario_, context_.theory);
}

std::vector<ReplayedAttack> replayed_attacks(CheckContext& context, const Run& attack,
                                             std::vector<std::size_t> open) {
  constexpr std::size_t few_goals = 16;  // each gets a search of its own, which may find a shorter attack
  const Budget unlimited;                // an attack that was found in time is not lost to the limit
  Protocol& protocol = context.protocol;
  const Options& options = context.options;
  const VettedAttack checked = vetted(protocol, attack, options);
  const Run& run = checked.run;
  std::vector<Violation> violations{run.violation.value()};
  if (checked.rejection) return {{violations[0].goal, {}, checked.rejection}};
  std::erase(open, violations[0].goal);
  if (open.size() > few_goals)
    for (const Violation& further : further_violations(protocol, run, open, options, unlimited))
      if (!refusal_by_source(protocol, {run.firings, further}, options)) violations.push_back(further);
  std::vector<ReplayedAttack> replayed;
  for (Trace& trace : attack_traces(protocol, run, violations, options, unlimited))
    replayed.push_back({violations[replayed.size()].goal, std::move(trace), {}});
  return replayed;
}

}  // namespace sate::causal
