// This is the lazy approach to satisfiability modulo theories (Nieuwenhuis, Oliveras and Tinelli): solve,
// examine the model, add the lemmas that it breaks, and solve again. Each query is an assumption, so all of
// them share what the solver has learnt.
#include "engine/causal/search.hpp"

#include <algorithm>

#include "engine/causal/distinct_agents.hpp"
#include "engine/trace/protocol_trace.hpp"
#include "sate/format.hpp"
#include "sate/goal_choice.hpp"
#include "sate/replay/protocol/replay.hpp"
#include "sate/stopwatch.hpp"
#include "symbolic/inverses.hpp"

namespace sate::causal {
namespace {

std::vector<EventId> selected_queries(const CheckContext& context, const Scenario& scenario,
                                      Network network) {
  std::vector<EventId> queries;
  for (EventId id = 0; id < scenario.events.size(); ++id) {
    const Event& event = scenario.events[id];
    if (event.kind == Event::Kind::step || !context.selected[event.owner]) continue;
    if (event.kind == Event::Kind::exercise || network != Network::passive) queries.push_back(id);
  }
  return queries;
}

}  // namespace

CheckContext::CheckContext(const Protocol& source, const Options& chosen, Budget& limits)
    : protocol(source),
      options(options_for(source, chosen)),
      budget(limits),
      theory(protocol.terms, options.untyped),
      loops(options.loops.value_or(default_protocol_loops)),
      selected(chosen_goals(source.goals, options.goals,
                            [&](const Goal& goal) { return source.terms.name(goal.label); })) {}

CausalSearch::CausalSearch(CheckContext& context, const Scope& scope)
    : context_(context),
      keep_clauses_(scope.keep_clauses),
      scenario_(unroll(context.protocol, context.theory, scope.classes,
                       {scope.loops, scope.network == Network::passive}, context.budget)),
      theory_(context.protocol.terms, context.options.untyped, scope.overlaps,
              powers_may_cancel(scenario_, context.theory, context.options.intruder_keys)),
      analysis_(scenario_, theory_, selected_queries(context, scenario_, scope.network), scope.network,
                context.options, context.budget),
      formula_(analysis_, *this, context.budget) {}

void CausalSearch::add_clause(std::span<const Lit> clause) {
  if (keep_clauses_) clauses_.add_clause(clause);
  (solver_ ? static_cast<ClauseSink&>(*solver_) : unsent_).add_clause(clause);
}

std::vector<EventId> CausalSearch::queries(Event::Kind kind, std::size_t goal) const {
  std::vector<EventId> found;
  for (EventId id = 0; id < scenario_.events.size(); ++id)
    if (scenario_.events[id].kind == kind && scenario_.events[id].owner == goal) found.push_back(id);
  return found;
}

std::vector<EventId> CausalSearch::iterations(std::size_t role, std::size_t transition) const {
  std::vector<EventId> found;
  for (EventId id = 0; id < scenario_.events.size(); ++id) {
    const Event& event = scenario_.events[id];
    if (event.kind == Event::Kind::step && event.rule == transition && scenario_.is_original(id) &&
        context_.protocol.instances[event.owner].role == role)
      found.push_back(id);
  }
  return found;
}

NodeId CausalSearch::attack_on(std::size_t goal) {
  if (!attacks_.contains(goal)) attacks_[goal] = formula_.any_event(queries(Event::Kind::attack, goal));
  return attacks_.at(goal);
}

Reply CausalSearch::find(NodeId target, ModelLimit effort, Lit condition) {
  constexpr std::int64_t conflicts_per_model = 50;
  constexpr std::uint64_t most_by_lemmas = 50;  // failed models; a typical check has a handful
  if (target == impossible) return {Answer::unsatisfiable};
  if (!solver_) {
    solver_ = make_solver(context_.options, Workload::causal, context_.budget);
    for (std::size_t clause = 0; clause < unsent_.size(); ++clause) {
      context_.budget.poll();
      solver_->add_clause(unsent_[clause]);
    }
    unsent_ = {};
  }
  const std::int64_t conflicts =
      effort >= any_effort ? Solver::no_limit : conflicts_per_model * static_cast<std::int64_t>(effort);
  const std::array assumptions{formula_.graph().lit(target), condition};
  for (ModelLimit spent = 0; spent < effort; ++spent) {
    context_.budget.poll();
    ++context_.rounds;
    const Answer answer = [&] {
      const Stopwatch watch(context_.solving_seconds, context_.budget);
      return solver_->solve(assumptions, conflicts);
    }();
    if (answer != Answer::satisfiable) return {answer};
    if (std::optional<Solution> solution = formula_.examine({formula_.graph().variables(), *solver_}, target))
      return {answer, std::move(*solution)};
    if (++failed_models_ == most_by_lemmas) formula_.forbid_cycles();
  }
  return {};
}

Solution CausalSearch::smallest(NodeId target, Solution solution) {
  constexpr ModelLimit effort = 30;  // the replay drops needless steps too, but cannot change values
  const auto improves = [&](Lit condition) {
    Reply better = find(target, effort, condition);
    if (better.answer != Answer::satisfiable) return false;
    solution = std::move(better.solution);
    return true;
  };
  DistinctAgents agents(context_.protocol, *this);
  Lit separated = truth;
  try {
    for (bool may_shrink = true;;) {
      while (may_shrink) may_shrink = improves(formula_.fewer_than(solution.events, separated));
      const std::vector<Separation> separations = agents.next(solution);
      if (separations.empty()) return solution;
      const Lit further = formula_.separating(separations, separated);
      may_shrink = improves(further);
      if (may_shrink) separated = further;
    }
  } catch (const LimitReached&) {
    return solution;  // the attack is in hand; the next poll ends the check
  }
}

TermId CausalSearch::value_in(const Solution& solution, TermId term) const {
  return context_.theory.rebuilt(term, [&](TermId leaf) {
    const auto value = solution.values.find(leaf);
    if (value != solution.values.end()) leaf = value->second;
    const auto id = scenario_.ids.find(leaf);
    return id == scenario_.ids.end() ? leaf : id->second;
  });
}

// An event does not know the values that its transition only passes on, so those come from the state.
Run CausalSearch::run_of(const Solution& solution) const {
  Protocol& protocol = context_.protocol;
  TermList states;
  for (const Instance& instance : protocol.instances) states.push_back(instance.state);
  Run run;
  for (const EventId id : solution.events) {
    const Event& event = scenario_.events[id];
    if (event.kind == Event::Kind::exercise) continue;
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

std::unique_ptr<CausalSearch> make_search(CheckContext& context, Scope scope) {
  for (;;) {
    scope.loops = std::min(scope.loops, context.loops);
    try {
      return std::make_unique<CausalSearch>(context, scope);
    } catch (const TooManyPaths& overflow) {
      const Role& role = context.protocol.roles[context.protocol.instances[overflow.instance].role];
      if (scope.loops <= 1)
        throw LimitReached(Stop::memory, formatted("role {} has too many paths to unroll", role.name));
      context.loops = scope.loops > 8 ? scope.loops / 2 : scope.loops - 1;
    }
  }
}

Trace replayed_attack(CheckContext& context, const Run& attack) {
  const Budget unlimited;  // an attack that was found in time is not lost to the limit
  return attack_trace(context.protocol, shortened(context.protocol, attack, context.options, unlimited),
                      context.options, unlimited);
}

}  // namespace sate::causal
