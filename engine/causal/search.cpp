// This is the lazy approach to satisfiability modulo theories (Nieuwenhuis, Oliveras and Tinelli): solve,
// examine the model, add the lemmas that it breaks, and solve again. Each query is an assumption, so all of
// them share what the solver has learnt.
#include "engine/causal/search.hpp"

#include <cmath>
#include <set>

#include "engine/causal/distinct_agents.hpp"
#include "sate/stopwatch.hpp"
#include "symbolic/inverses.hpp"

namespace sate::causal {
namespace {

std::vector<EventId> selected_queries(const CheckContext& context, const Scenario& scenario,
                                      Network network) {
  return positions_where<EventId>(scenario.events.size(), [&](EventId id) {
    const Event& event = scenario.events[id];
    if (event.kind == Event::Kind::step || !context.selected[event.owner]) return false;
    return event.kind == Event::Kind::exercise || network == Network::intruder;
  });
}

}  // namespace

CausalSearch::CausalSearch(CheckContext& context, const Scope& scope)
    : ScopeSearch(context, scope),
      keep_clauses_(scope.keep_clauses),
      theory_(context.protocol.terms, unrolling_.untyped, scope.limits,
              powers_may_cancel(scenario_, unrolling_, context.options.intruder_keys)),
      analysis_(scenario_, theory_, selected_queries(context, scenario_, scope.network), scope.network,
                context.options, context.budget),
      formula_(analysis_, *this, context.budget) {}

void CausalSearch::add_clause(std::span<const Lit> clause) {
  if (keep_clauses_ || !solver_) clauses_.add_clause(clause);
  if (solver_) solver_->add_clause(clause);
}

NodeId CausalSearch::attack_on(std::size_t goal) {
  if (!attacks_.contains(goal)) attacks_[goal] = formula_.any_event(queries(Event::Kind::attack, goal));
  return attacks_.at(goal);
}

Reply CausalSearch::find(const Target& target, Effort effort) {
  return find(
      target.locations.empty() ? formula_.any_event(target.events) : formula_.any_location(target.locations),
      effort);
}

// Each call of the solver, and each conflict, costs more in a larger formula.
Reply CausalSearch::find(NodeId target, Effort effort, Lit condition) {
  constexpr double small_formula = 20'000;  // clauses
  constexpr double conflicts_per_unit = 8;
  constexpr std::uint64_t most_by_lemmas = 50;  // failed models; a typical check has a handful
  if (target == impossible) return {Answer::unsatisfiable};
  if (!solver_) {
    solver_ = make_solver(context_.options, Workload::causal, context_.budget);
    for (std::size_t clause = 0; clause < clauses_.size(); ++clause) {
      context_.budget.poll();
      solver_->add_clause(clauses_[clause]);
    }
    if (!keep_clauses_) clauses_ = {};
  }
  const std::array assumptions{formula_.graph().lit(target), condition};
  for (auto left = static_cast<double>(effort); left > 0 || effort == any_effort;) {
    context_.budget.poll();
    ++context_.rounds;
    const double weight = 1 + static_cast<double>(formula_.graph().clauses()) / small_formula;
    const double conflict_cost = std::sqrt(weight) / conflicts_per_unit;
    const std::uint64_t conflicts = solver_->conflicts();
    const Answer answer = [&] {
      const Stopwatch watch(context_.solving_seconds, context_.budget);
      return solver_->solve(assumptions, effort == any_effort
                                             ? Solver::no_limit
                                             : static_cast<std::int64_t>(1 + left / conflict_cost));
    }();
    if (answer != Answer::satisfiable) return {answer};
    if (std::optional<Solution> solution = formula_.examine({formula_.graph().variables(), *solver_}, target))
      return {answer, std::move(*solution)};
    left -= weight + conflict_cost * static_cast<double>(solver_->conflicts() - conflicts);
    if (++failed_models_ == most_by_lemmas) formula_.forbid_cycles();
  }
  return {};
}

void CausalSearch::simplify(std::size_t goal, Solution& attack, Effort effort) {
  const auto improves = [&](Lit condition) {
    Reply better = find(attack_on(goal), effort, condition);
    if (better.answer != Answer::satisfiable) return false;
    attack = std::move(better.solution);
    return true;
  };
  std::set<Coincidence> tried;
  Lit separated = truth;
  try {
    for (bool may_shrink = true;;) {
      while (may_shrink) may_shrink = improves(formula_.fewer_than(attack.events, separated));
      const std::vector<Separation> separations = separate_agents(context_.protocol, *this, attack, tried);
      if (separations.empty()) return;
      const Lit further = formula_.separating(separations, separated);
      may_shrink = improves(further);
      if (may_shrink) separated = further;
    }
  } catch (const LimitReached&) {
    // The attack is in hand, and the next poll ends the check.
  }
}

}  // namespace sate::causal
